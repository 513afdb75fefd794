using SchemaBench.Queries;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>A right design with one fault, in one operation or else in how its data is shaped.</summary>
internal sealed record FaultyDesign(string Kind, string Detail, DesignSpec Spec, string? Operation);

/// <summary>Makes every design that is one small fault away from a right one.</summary>
internal static class FaultyDesigns
{
    public static IEnumerable<FaultyDesign> Of(DesignSpec design)
    {
        var copy = design with { Name = "faulty" };
        var inData =
            from collection in design.Collections
            where collection.Pipeline is not null
            from fault in SmallFaults.In(collection.Pipeline!.Body)
            let changed = collection with { Pipeline = new(fault.Value.AsBsonArray) }
            let all = design.Collections.Select(old => ReferenceEquals(old, collection) ? changed : old)
            select new FaultyDesign(fault.Kind, fault.Detail, copy with { Collections = [.. all] }, null);
        var inOperations =
            from operation in design.Operations
            where operation.Value.Script is null
            from fault in In(operation.Value.Commands)
            let all = design.Operations.ToDictionary(
                old => old.Key, old => old.Key == operation.Key ? new OperationCode(fault.Value) : old.Value)
            select new FaultyDesign(fault.Kind, fault.Detail, copy with { Operations = all }, operation.Key);
        return inData.Concat(inOperations);
    }

    private static IEnumerable<Faulty<IReadOnlyList<MongoCommand>>> In(IReadOnlyList<MongoCommand> statements) =>
        from statement in statements.Index()
        from fault in In(statement.Item, isAlone: statements.Count == 1)
        let all = statements.Select((old, i) => i == statement.Index ? fault.Value : old).OfType<MongoCommand>()
        select new Faulty<IReadOnlyList<MongoCommand>>(fault.Kind, fault.Detail, [.. all]);

    /// <summary>Null stands for leaving the statement out.</summary>
    private static IEnumerable<Faulty<MongoCommand?>> In(MongoCommand command, bool isAlone)
    {
        foreach (var fault in SmallFaults.In(WireFormat.Write(command)))
        {
            yield return new(fault.Kind, fault.Detail, WireFormat.Read(fault.Value.AsBsonDocument).Single());
        }

        if (command.Writes && !isAlone)
        {
            yield return new(SmallFaults.Stale, $"without the {command.Kind} on {command.Collection}", null);
        }

        if (command.Kind == CommandKind.DeleteMany)
        {
            yield return new(SmallFaults.Stale, "deleteOne", command with { Kind = CommandKind.DeleteOne });
        }

        var hasLimit = command.Limit is not null || command.Pipeline.Stages.Any(stage => stage.Name == "$limit");
        var canTakeOne = command.Kind is CommandKind.Find or CommandKind.Count or CommandKind.Aggregate;
        foreach (var cap in canTakeOne && !hasLimit && !command.Writes ? SmallFaults.Caps : [])
        {
            // In a pipeline, after the first stage: what is later summed up is cut short too.
            var stages = command.Pipeline.Stages.ToList();
            yield return new(SmallFaults.Limit, $"limit {cap}", command.Kind == CommandKind.Aggregate
                ? command with { Pipeline = new([.. stages.Take(1), new("$limit", cap), .. stages.Skip(1)]) }
                : command with { Limit = cap });
        }
    }
}
