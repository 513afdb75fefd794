using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Makes a logged command fit the dump's collections and indexes, or says why it doesn't.</summary>
internal sealed class DumpFit(DumpedDatabase database)
{
    /// <summary>The server's own limit.</summary>
    private const int MostViews = 20;

    /// <summary>What it reads or writes, its own collection first.</summary>
    public static IEnumerable<string> CollectionsOf(MongoCommand command) => command.Pipeline.AllStages
        .Select(stage => stage.OtherCollection)
        .OfType<BsonString>()
        .Select(name => name.Value)
        .Prepend(command.Collection)
        .Distinct();

    public MongoCommand Fit(MongoCommand command)
    {
        for (var depth = 0; depth < MostViews && database.Find(command.Collection) is { IsView: true } view; depth++)
        {
            command = Through(view, command);
        }

        // The target of $out or $merge need not exist.
        var targets = command.Pipeline.Stages.Where(stage => stage.IsOutput).Select(stage => stage.OtherCollection);
        bool IsNew(string name) =>
            targets.Contains(name) && database.Find(name) is null && NameRules.IsCollectionName(name);

        var reason = CollectionsOf(command)
            .Where(name => !IsNew(name))
            .Select(database.WhyUnusable)
            .FirstOrDefault(why => why is not null);
        if (reason is not null)
        {
            throw new CannotReplayException(reason);
        }

        var indexes = database.Find(command.Collection)!.Indexes.ToList();
        return WhyNot(command, indexes) is { } other
            ? throw new CannotReplayException(other)
            : WithHint(command, indexes);
    }

    private static string? WhyNot(MongoCommand command, List<BsonDocument> indexes)
    {
        bool Has(params string[] kinds) => indexes.Exists(index =>
            (index.Document("key") ?? []).Values.Any(kind => kind.IsString && kinds.Contains(kind.AsString)));

        return NamesIn(WireFormat.Write(command))
            .Select(name => name switch
            {
                "$where" or "$function" or "$accumulator" => $"It runs JavaScript on the server, with {name}.",
                "$sample" or "$sampleRate" or "$rand" => $"With {name} its answers are random, and can't be checked.",
                "$text" when !Has("text") => "It needs a text index, which the dump lacks.",
                "$near" or "$nearSphere" or "$geoNear" when !Has("2d", "2dsphere") =>
                    "It needs a geospatial index, which the dump lacks.",
                _ => null,
            })
            .Concat(command.Pipeline.AllStages.Select(stage =>
                PipelineGuard.IsStage(stage.Name) ? null : $"A study can't run the stage {stage.Name}."))
            .FirstOrDefault(reason => reason is not null);
    }

    private static IEnumerable<string> NamesIn(BsonValue value) =>
        ((value as BsonDocument)?.Names ?? []).Concat(value.Children().SelectMany(NamesIn));

    /// <summary>The server would refuse a hint at an index that the dump lacks, as exports do.</summary>
    private static MongoCommand WithHint(MongoCommand command, List<BsonDocument> indexes) =>
        command.Options.GetValue("hint", null) is not { } hint
        || (hint as BsonDocument)?.FirstName() == "$natural"
        || indexes.Exists(index => index.Values.Any(part => part.CompareTo(hint) == 0))
            ? command
            : command with
            {
                Options = new(command.Options.Where(each => each.Name is not ("hint" or "min" or "max"))),
            };

    /// <summary>As the server does it: the view's stages, and then those of the query.</summary>
    private static MongoCommand Through(DumpedCollection view, MongoCommand command)
    {
        if (command.Kind is not (CommandKind.Find or CommandKind.Aggregate or CommandKind.Count))
        {
            throw new CannotReplayException("On a view, only a find, a count or an aggregation is replayed.");
        }

        (string Name, BsonValue? Argument)[] parts =
        [
            ("$match", command.Filter is BsonDocument { ElementCount: 0 } ? null : command.Filter),
            ("$sort", command.Sort),
            ("$skip", command.Skip),
            ("$limit", command.Limit),
            ("$project", command.Projection),
            ("$count", command.Kind == CommandKind.Count ? new BsonString("count") : null),
        ];
        return new(CommandKind.Aggregate, view.Options.Text("viewOn") ?? "")
        {
            Pipeline = new([
                .. view.Options.Documents("pipeline").Select(stage => new Stage(stage)),
                .. command.Pipeline.Stages,
                .. parts.Where(part => part.Argument is not null).Select(part => new Stage(part.Name, part.Argument!)),
            ]),
            Collation = view.Options.Document("collation") is { } own
                ? DumpedSettings.Collation(own)
                : command.Collation,
            Options = command.Options,
        };
    }
}
