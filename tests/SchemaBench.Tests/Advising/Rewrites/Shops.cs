using System.Collections.Concurrent;
using SchemaBench.Advising;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Advising;

/// <summary>
/// Small shops on the server: a clean one, and others in which one field has one kind of flaw. Most assumptions then
/// still hold, so a rewrite that forgets the one which doesn't gives a wrong answer.
/// </summary>
public sealed class Shops : IAsyncDisposable
{
    private const int Seed = 1;

    private static readonly string[] FlawedFields =
    [
        "customers.nation", "customers.tier", "customers.code", "orders.customer", "orders.buyer", "orders.status",
        "orders.total", "orders.day", "orders.lines", "orders.lines.qty", "orders.helpers",
    ];

    private static readonly string[] Days =
    [
        "2023-12-31T23:59:59.999Z", "2024-01-01T00:00:00Z", "2024-02-29T12:00:00Z", "2024-11-30T23:30:00Z",
        "2024-12-01T00:00:00Z", "2024-12-31T00:00:00Z", "2024-12-31T23:59:59.999Z", "2025-01-01T00:00:00Z",
    ];

    private readonly ConcurrentDictionary<(string, Flaw), Lazy<Shop>> shops = [];

    private enum Flaw
    {
        Absent,
        Arrays,
        Strays,
    }

    internal static DesignSpec Design { get; } = new(
        "shop",
        "",
        [.. new[] { "nations", "customers", "orders" }.Select(name => new CollectionSpec(name, name, null, [], [], null))],
        new Dictionary<string, OperationCode>());

    /// <summary>An ordinary request, and one with nulls and with values that no document has.</summary>
    internal static BsonDocument[] Requests { get; } =
    [
        BsonDocument.Parse("""
            { tier: 'gold', status: 'open', skip: 0, least: 3, year: 2024, month: 12, text: '2024-12-31',
              date: ISODate('2024-12-01T00:00:00Z'), sku: '$5 off' }
            """),
        BsonDocument.Parse("""
            { tier: null, status: null, skip: 3, least: null, year: null, month: 13, text: '2024-13-1',
              date: ISODate('2024-12-31T00:00:01Z'), sku: null }
            """),
    ];

    internal Shop Clean => Get("", Flaw.Absent);

    internal static OperationCode Read(string text) => new ScriptReader(new("test", 1), (_, _) => { }).ReadOperation(
        text, new([.. Design.Collections.Select(each => each.Name)], [.. Requests[0].Names], error => throw error));

    internal static IReadOnlyList<Rewritten> Candidates(OperationCode code, Func<Assumption, bool> holds) =>
        Rewriter.Candidates(code, Design, new(new(7, 0), each => holds(each) ? null : "that is false"), []);

    /// <summary>The clean shop, and those with a flaw in a field that the code names.</summary>
    internal IEnumerable<Shop> For(string code) => FlawedFields
        .Where(field => System.Text.RegularExpressions.Regex.IsMatch(code, $@"\b{field.Split('.')[^1]}\b"))
        .SelectMany(field => Enum.GetValues<Flaw>().Select(flaw => Get(field, flaw)))
        .Prepend(Clean);

    public async ValueTask DisposeAsync()
    {
        foreach (var database in shops.Values.Select(shop => shop.Value.Database))
        {
            await database.Client.DropDatabaseAsync(database.DatabaseNamespace.DatabaseName);
        }
    }

    private Shop Get(string field, Flaw flaw) => shops.GetOrAdd((field, flaw), _ => new(() =>
    {
        var random = new Random(Seed);
        var data = Generate(random);
        if (field.Split('.') is [var collection, .. var parents, var name])
        {
            var owners = parents is [var list] ? data[collection].SelectMany(row => row.Documents(list)) : data[collection];
            Spoil([.. owners], name, flaw, random);
        }

        // Null and missing join to each other, so both sides of this join get them.
        if (field == "orders.buyer")
        {
            Spoil(data["customers"][..4], "code", flaw, random);
        }

        var database = TestServer.GetAsync().GetAwaiter().GetResult().Client.GetDatabase($"shop_{Guid.NewGuid():N}");
        foreach (var (key, rows) in data)
        {
            database.GetCollection<BsonDocument>(key).InsertMany(rows);
        }

        return new Shop(field == "" ? "clean" : $"{field}: {flaw}", database);
    })).Value;

    private static Dictionary<string, BsonDocument[]> Generate(Random random)
    {
        BsonValue Pick(params BsonValue[] values) => values[random.Next(values.Length)];
        BsonArray Few(Func<BsonValue> make) => [.. Enumerable.Range(0, random.Next(4)).Select(_ => make())];
        BsonDocument[] Rows(int count, Func<int, BsonDocument> make) =>
            [.. Enumerable.Range(1, count).Select(id => new BsonDocument("_id", id).AddRange(make(id)))];

        return new()
        {
            ["nations"] = Rows(4, id => new() { ["name"] = $"n{id}", ["region"] = id % 2 }),
            ["customers"] = Rows(9, id => new()
            {
                ["nation"] = random.Next(1, 5),
                ["tier"] = Pick("gold", "gold", "Gold", "plain"),
                ["code"] = 100 + id,
            }),
            ["orders"] = Rows(20, id => new()
            {
                ["customer"] = random.Next(1, 8),
                ["buyer"] = 100 + random.Next(1, 8),
                ["status"] = Pick("open", "paid", "lost"),
                ["total"] = random.Next(1, 6),
                ["day"] = DateTimeOffset.Parse(Days[id % Days.Length], null).UtcDateTime,
                ["lines"] = Few(() => new BsonDocument { ["sku"] = Pick("a", "$5 off"), ["qty"] = random.Next(1, 6) }),
                ["helpers"] = Few(() => random.Next(1, 10)).Add(random.Next(1, 10)),
            }),
        };
    }

    private static void Spoil(BsonDocument[] rows, string name, Flaw flaw, Random random)
    {
        var values = rows.Select(row => row[name]).ToArray();
        random.Shuffle(rows);
        foreach (var (index, row) in rows.Take(Math.Max(4, rows.Length / 2)).Index())
        {
            var (own, other) = (row[name], values[random.Next(values.Length)]);
            BsonValue[] choices = flaw switch
            {
                Flaw.Absent => [null, BsonNull.Value],
                Flaw.Arrays => [new BsonArray { own, other }, new BsonArray(), new BsonArray { own }],
                _ => [other, 999, "stray", (own as BsonArray)?.FirstOrDefault() ?? other],
            };
            if (choices[index % choices.Length] is { } value)
            {
                row[name] = value;
            }
            else
            {
                row.Remove(name);
            }
        }
    }
}

internal sealed record Shop(string Name, IMongoDatabase Database)
{
    private readonly ConcurrentDictionary<Assumption, bool> checks = [];

    public bool Holds(Assumption assumption) =>
        checks.GetOrAdd(assumption, _ => Send(assumption.Check).AsBsonArray.Count == 0);

    public BsonValue Ask(OperationCode code, BsonDocument parameters)
    {
        if (code.Script is { } script)
        {
            using var run = new ScriptRun(["nations", "customers", "orders"], parameters, 0, 0) { Route = new(Database) };
            return new ScriptEngine(script).AnswerAsync(run).GetAwaiter().GetResult();
        }

        // As an application would run the printed code: nothing puts $literal around a parameter for it.
        BsonValue Fill(BsonValue value) => TemplateBinder.Compile(value)(parameters);
        var command = code.Commands[0];
        return Send(command with { Filter = Fill(command.Filter), Pipeline = new(Fill(command.Pipeline.Body).AsBsonArray) });
    }

    private BsonValue Send(MongoCommand command) => CommandSender.SendAsync(Database, command).GetAwaiter().GetResult();
}
