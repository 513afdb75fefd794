using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Keeps a new field of a collection out of the answers of the operations that don't know it.</summary>
internal sealed class CopyHiding(string collection, string field)
{
    /// <summary>The design with its other operations blind to the field; null if one can't be.</summary>
    public DesignSpec? In(DesignSpec design, string except)
    {
        foreach (var (name, code) in design.Operations.Where(each => each.Key != except))
        {
            var commands = code.Commands.Select(command => In(command, code.Script is not null)).ToList();
            var isSame = commands.SequenceEqual(code.Commands);

            // A script's commands are a guess and can't be changed, so one that gives an answer must not come near it.
            var isOpaque = code.Script is not null
                && (!isSame || (!code.Writes && NewNames.IsIn($"{code}", collection)));
            if (isOpaque || commands.Contains(null))
            {
                return null;
            }

            design = isSame ? design : design.With(name, new([.. commands.OfType<MongoCommand>()]));
        }

        return design;
    }

    /// <summary>With the field hidden from the joins in it; null if it can't be.</summary>
    public Pipeline? InJoins(Pipeline pipeline)
    {
        var stages = pipeline.Stages.ToList();
        return pipeline.AllStages.Any(stage => stage.Name == "$graphLookup" && stage.OtherCollection == collection)
            ? null
            : new(stages.Select((stage, i) => InJoin(stage.WithPipelines(each => InJoins(each)!), stages[(i + 1)..])));
    }

    private MongoCommand? In(MongoCommand command, bool isInScript)
    {
        var isOwn = command.Collection == collection;
        if (command.Kind == CommandKind.Aggregate)
        {
            var joins = InJoins(command.Pipeline);
            return joins is null ? null : command with { Pipeline = isOwn ? Unset(joins) : joins };
        }

        var update = new Pipeline(command.Change as BsonArray ?? []);
        return command.Kind switch
        {
            _ when !isOwn => command,
            _ when Sees(Terms.Match(command.Filter)) || update.Stages.Any(Sees) => null,
            CommandKind.Find => Projected(command),
            CommandKind.FindAndUpdate or CommandKind.FindAndDelete when isInScript => Projected(command),
            _ => command,
        };
    }

    private bool Sees(Stage stage) =>
        stage.Reads?.Any(path => Dotted.IsWithin(path, field)) ?? stage.Name != "$match";

    private MongoCommand? Projected(MongoCommand find) => (find.Projection ?? new BsonDocument()) switch
    {
        BsonDocument kept when FieldReach.IsInclusion(kept) => Sees(new("$project", kept)) ? null : find,
        BsonDocument dropped => find with { Projection = new BsonDocument(dropped.Elements).Set(field, 0) },
        _ => null,
    };

    /// <summary>It goes after the stages that an index may serve.</summary>
    private Pipeline Unset(Pipeline pipeline)
    {
        var stages = pipeline.Stages.ToList();
        var first = stages.TakeWhile(stage => stage.Name == "$geoNear"
            || (stage.Name is "$match" or "$sort" or "$skip" or "$limit" or "$sample" && !Sees(stage))).ToList();
        return FieldReach.Of(stages, field) is { Paths: [] }
            ? pipeline
            : new([.. first, new("$unset", field), .. stages[first.Count..]]);
    }

    private Stage InJoin(Stage stage, List<Stage> after)
    {
        if (stage.Name is not ("$lookup" or "$unionWith") || stage.OtherCollection != collection)
        {
            return stage;
        }

        var inner = stage.Pipelines.FirstOrDefault();
        var isUnseen = inner is null && stage.Fields.Text("as") is { } rows && !rows.Contains('.')
            && FieldReach.Of(after, rows)?.Paths.Any(path => Dotted.Overlaps(path, $"{rows}.{field}")) == false;
        var fields = stage.Argument is BsonDocument given ? new BsonDocument(given.Elements) : new("coll", collection);
        return isUnseen ? stage : new(stage.Name, fields.Set("pipeline", Unset(inner ?? Pipeline.Empty).Body));
    }
}
