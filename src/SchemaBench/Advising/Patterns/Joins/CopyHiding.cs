using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Keeps a new field of a collection out of the answers of the operations that don't know it.</summary>
internal sealed class CopyHiding(string collection, string field)
{
    /// <summary>The design in which only the read's own pipeline sees the field. Null where it declines.</summary>
    public DesignSpec? In(DesignSpec design, PatternInput input)
    {
        foreach (var (name, code) in design.Operations)
        {
            var commands = code.Commands
                .Select(command => name == input.Read.Name ? InJoins(command) : In(command, code.Script is not null))
                .ToList();
            if (commands.Contains(null))
            {
                return input.Decline<DesignSpec>($"{name} would see the new field {field} of {collection}");
            }

            // A script's commands are a guess and can't be changed, so one that gives an answer must not come near it.
            var isSame = commands.SequenceEqual(code.Commands);
            if (code.Script is not null && (!isSame || (!code.Writes && NewNames.IsIn($"{code}", collection))))
            {
                return input.Decline<DesignSpec>($"the script {name} may see the new field {field} of {collection}");
            }

            design = isSame ? design : design.With(name, new([.. commands.OfType<MongoCommand>()]));
        }

        return design;
    }

    /// <summary>A plain statement as it must be while it runs beside the new field; itself if that is fine.</summary>
    public MongoCommand In(MongoCommand command) => In(command, isInScript: false) ?? command;

    /// <summary>Null if the field can't be hidden from it.</summary>
    private MongoCommand? In(MongoCommand command, bool isInScript)
    {
        if (command.Collection != collection)
        {
            return InJoins(command);
        }

        if (command.Kind == CommandKind.Aggregate)
        {
            return InJoins(command) is { } joined ? joined with { Pipeline = Unset(joined.Pipeline) } : null;
        }

        var update = new Pipeline(command.Change as BsonArray ?? []);
        if (Sees(new("$match", command.Filter)) || update.Stages.Any(Sees))
        {
            return null;
        }

        var givesDocuments = command.Kind == CommandKind.Find
            || (isInScript && command.Kind is CommandKind.FindAndUpdate or CommandKind.FindAndDelete);
        return givesDocuments ? Projected(command) : command;
    }

    /// <summary>Null for a <c>$graphLookup</c>, which has no pipeline to hide the field in.</summary>
    private MongoCommand? InJoins(MongoCommand command) =>
        command.Pipeline.AllStages.Any(stage => stage.Name == "$graphLookup" && stage.OtherCollection == collection)
            ? null
            : command with { Pipeline = InJoins(command.Pipeline) };

    private Pipeline InJoins(Pipeline pipeline)
    {
        Stage[] stages = [.. pipeline.Stages.Select(stage => stage.WithPipelines(InJoins))];
        return new(stages.Select((stage, place) => MayShow(stages, place) ? HiddenIn(stage) : stage));
    }

    /// <summary>Whether the stage brings documents of the collection in, and the field may then be seen.</summary>
    private bool MayShow(Stage[] stages, int place)
    {
        if (stages[place].Name is not ("$lookup" or "$unionWith") || stages[place].OtherCollection != collection)
        {
            return false;
        }

        if (Join.At(stages, place) is not { } join
            || join.As.Contains('.')
            || join.Stages.Any(stage => stage.Name != "$match" || Sees(stage))
            || FieldReach.Of(stages[(place + 1)..], join.As) is not { } reach)
        {
            return true;
        }

        // To count the matches reads their list, but none of their fields.
        var paths = TotalledJoin.Of(join, stages) is null ? reach.Paths : reach.Paths.Except([join.As]);
        return paths.Any(join.As.Then(field).Overlaps);
    }

    private Stage HiddenIn(Stage join)
    {
        var fields = join.Argument as BsonDocument ?? new("coll", collection);
        return new(join.Name, fields.With("pipeline", Unset(join.Pipelines.FirstOrDefault(Pipeline.Empty)).Body));
    }

    private bool Sees(Stage stage) => stage.Reads?.Any(path => path.IsWithin(field)) ?? stage.Name != "$match";

    private MongoCommand? Projected(MongoCommand find) => (find.Projection ?? new BsonDocument()) switch
    {
        BsonDocument kept when new Projection(kept).IsInclusion => Sees(new("$project", kept)) ? null : find,
        BsonDocument dropped => find with { Projection = dropped.With(field, 0) },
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
}
