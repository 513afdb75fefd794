using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Makes a study's operations out of a log's costliest shapes.</summary>
/// <param name="database">What they run on.</param>
/// <param name="top">How many to make.</param>
/// <param name="copiesValues">Whether logged values may stand in the study.</param>
internal sealed class OperationDrafter(DumpedDatabase database, int top, bool copiesValues)
{
    /// <summary>All examples together stay well within the limits of a study file.</summary>
    private const int ExampleCharacters = 400_000;

    /// <summary>Stages after which the order of an earlier sort no longer holds.</summary>
    private static readonly string[] Unsorting =
        ["$group", "$bucket", "$bucketAuto", "$sortByCount", "$unionWith", "$setWindowFields", "$densify", "$fill"];

    private static readonly string[] Writing = ["insert", "update", "delete", "findAndModify"];

    private readonly UniqueNames names = new("-");

    public List<DraftedOperation> Operations { get; } = [];

    public List<SkippedShape> Skipped { get; } = [];

    public List<string> Notes { get; } = [];

    public void Add(SampledLog log)
    {
        var own = log.Shapes.Where(shape => shape.Database == database.Name).ToList();
        var room = ExampleCharacters / Math.Clamp(own.Count, 1, top);
        var replays = new ShapeReplay(database, copiesValues, room);
        var days = log.Span < SampledLog.LeastSpan ? 1 : log.Span.TotalDays;
        var fromTools = 0;
        foreach (var shape in own.TakeWhile(_ => Operations.Count < top))
        {
            try
            {
                if (replays.Of(shape) is { } replay)
                {
                    Add(shape, replay, days);
                }
                else
                {
                    fromTools++;
                }
            }
            catch (CannotReplayException error)
            {
                Skipped.Add(new(shape.Query.Operation, shape.Collection, shape.Requests, shape.TotalMs, error.Message));
            }
        }

        NoteCluster(own);
        NoteRest(log, own[(Operations.Count + Skipped.Count + fromTools)..], fromTools);
    }

    /// <summary>A study needs an operation, and this one runs on any data.</summary>
    public void AddOneToEdit(string collection)
    {
        var command = new MongoCommand(CommandKind.Find, collection)
        {
            Filter = new BsonDocument("_id", Placeholder.For("id")),
        };
        var id = new Dictionary<string, GeneratorSpec> { ["id"] = new DumpValues(database).Ref(collection, "_id")! };
        var name = names.Take(DraftNames.OfOperation(command));
        Operations.Add(new(new(name, "Put a query of your own in its place.", false, [], null, id), command, 0, 0));
    }

    private static bool IsOrdered(MongoCommand command) => !command.Writes
        && (command.Sort is not null
            || command.Pipeline.Stages.LastOrDefault(each => each.Name == "$sort" || Unsorting.Contains(each.Name))
                is { Name: "$sort" });

    private void Add(SampledShape shape, Replay replay, double days)
    {
        var (command, parameters, examples) = replay.Template;
        var requests = Math.Max(1, (long)Math.Round(shape.Requests * replay.Share));
        var perDay = requests * replay.Template.Weight / days;
        var name = names.Take(DraftNames.OfOperation(command));
        var description = $"The log has {Units.Count(requests, "request")} of this shape.";
        var spec = new OperationSpec(name, description, IsOrdered(command), [], null, parameters)
        {
            Examples = examples,
            PerDay = Math.Max(0.01, Math.Round(perDay, perDay < 10 ? 2 : 0)),
        };
        Operations.Add(new(spec, command, requests, shape.TotalMs) { HasLoggedValues = replay.HasLoggedValues });
        if (replay.Followed < 0.95)
        {
            Notes.Add($"{name} stands for its whole shape, but has the form of {replay.Followed * 100:0}% of it.");
        }
    }

    private void NoteCluster(List<SampledShape> shapes)
    {
        const string ShardsLog =
            "This is a shard's log, which has only its parts of the application's queries. "
            + "Give --log the log of the mongos, which has them whole.";
        var commands = shapes.SelectMany(shape => shape.Entries.Take(1))
            .Select(entry => LoggedCommand.Of(LoggedRequest.EntryOf(EntryReader.Parse(entry))));
        if (commands.Any(command => command?.IsFragment == true))
        {
            Notes.Add(Operations.Count > 0 ? ShardsLog : throw new InputException(ShardsLog));
        }
        else if (shapes.Exists(shape => shape.Query.IsRouted))
        {
            Notes.Add("The log is of a sharded cluster, but a dump has no shard keys. Add each collection's shardKey.");
        }
    }

    private void NoteRest(SampledLog log, List<SampledShape> cheaper, int fromTools)
    {
        var writes = cheaper.Count(shape => Writing.Contains(shape.Query.Operation));
        var others = log.Shapes.Where(shape => shape.Database != database.Name && !shape.Query.IsLump).ToList();
        var lumped = log.Shapes.Where(shape => shape.Query.IsLump).Sum(shape => shape.Requests);
        string?[] notes =
        [
            Operations.Count == 0 ? null
            : log.Span < SampledLog.LeastSpan
                ? "The log spans less than a minute, so perDay is the number of logged requests."
            : $"perDay scales the log's {Units.Span(log.Span)} to a day. "
                + "It leaves out requests too quick to be logged.",
            fromTools == 0 ? null : $"Left out: {Units.Count(fromTools, "shape")} of tools such as mongodump.",
            cheaper.Count == 0 ? null : $"--top leaves out {Units.Count(cheaper.Count, "cheaper shape")}.",
            writes == 0 ? null : $"That includes {Units.Count(writes, "write")}, which a new index may slow down.",
            lumped == 0 ? null : $"Left out: {Units.Count(lumped, "request")} of shapes past the limit on shapes.",
            others.Count == 0 ? null
            : $"Not in the database '{database.Name}': {Units.Count(others.Count, "shape")}, in "
                + $"{string.Join(", ", others.Select(shape => shape.Database).Distinct().Take(10))}.",
        ];
        Notes.AddRange(notes.OfType<string>());
    }
}
