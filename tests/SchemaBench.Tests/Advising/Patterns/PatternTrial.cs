using SchemaBench.Advising;
using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Tests.Inputs;

namespace SchemaBench.Tests.Advising;

/// <summary>A study's first design, and what the schema patterns make of it for one read after another.</summary>
internal sealed class PatternTrial(string text)
{
    private readonly StudySpec study = Load(text).Spec;
    private readonly List<SchemaChange> taken = [];

    public DesignSpec Design => taken.LastOrDefault()?.Design ?? study.Designs[0];

    /// <summary>
    /// A shop whose orders have nulls, missing fields and references that lead nowhere. Its operations are the given
    /// ones, with the parameters that they name.
    /// </summary>
    public static string Shop(params (string Name, string Code)[] operations)
    {
        Dictionary<string, string> parameters = new()
        {
            ["order"] = "{ ref: orders._id }",
            ["newOrder"] = "{ sequence: 5000 }",
            ["customer"] = "{ int: [1, 14] }",
            ["newCustomer"] = "{ sequence: 13 }",
            ["town"] = "{ oneOf: [Lyon, Oslo, Bern], nullRate: 0.2 }",
            ["status"] = "{ oneOf: [new, paid, sent], nullRate: 0.2 }",
            ["tag"] = "{ oneOf: [gift, bulk, rush] }",
            ["units"] = "{ int: [1, 9], nullRate: 0.2 }",
            ["price"] = "{ double: [1, 90] }",
            ["time"] = "{ date: [2025-01-01, 2025-01-09], nullRate: 0.2 }",
            ["early"] = "{ date: [2025-01-01, 2025-01-03] }",
            ["from"] = "{ date: [2025-01-01, 2025-01-04], unit: day }",
            ["until"] = "{ date: [2025-01-05, 2025-01-10], unit: day }",
        };
        string Named(string code) => string.Join(", ", parameters
            .Where(each => NewNames.IsIn(code, $"params.{each.Key}"))
            .Select(each => $"{each.Key}: {each.Value}"));

        var declared = operations.Select(each =>
            $"  {each.Name}: {{ requests: 4, parameters: {{ {Named(each.Code)} }} }}");
        var written = operations.Select(each =>
            $"      {each.Name}: |\n        {each.Code.Replace("\n", "\n        ")}");
        return $$"""
            data:
              customers:
                count: 120
                fields:
                  _id: { sequence: 1 }
                  code: { sequence: 1 }
                  town: { oneOf: [Lyon, Oslo, Bern], nullRate: 0.15, missingRate: 0.15 }
                  name: { hex: 6 }
              orders:
                count: 1000
                fields:
                  _id: { sequence: 1 }
                  customer: { int: [1, 14], nullRate: 0.05, missingRate: 0.05 }
                  status: { oneOf: [new, paid, sent], nullRate: 0.1, missingRate: 0.1 }
                  tags: { array: [0, 3], of: { oneOf: [gift, bulk, rush] }, missingRate: 0.1 }
                  units: { int: [1, 9], nullRate: 0.1, missingRate: 0.1 }
                  price: { double: [1, 90], nullRate: 0.1, missingRate: 0.1 }
                  at: { date: [2025-01-01, 2025-01-09], nullRate: 0.05, missingRate: 0.05 }
            operations:
            {{string.Join('\n', declared)}}
            designs:
              first:
                collections:
                  customers: { from: customers }
                  orders: { from: orders }
                operations:
            {{string.Join('\n', written)}}

            """;
    }

    /// <summary>Without facts, every assumption counts as true.</summary>
    public List<SchemaChange> Offers(string read, Facts facts = null, List<Declined> declined = null) => SchemaPatterns.For(
        study.Operations.Single(each => each.Name == read), Design, study, facts ?? new(new(7, 0), _ => null), declined ?? []);

    /// <summary>Goes on from the first change that is offered, and gives the read's new code.</summary>
    public string Take(string read)
    {
        var declined = new List<Declined>();
        var offers = Offers(read, declined: declined);
        Assert.True(offers.Count > 0, $"Nothing is offered for {read}: {string.Join("; ", declined)}");
        taken.Add(offers[0]);
        return Code(read);
    }

    public string Code(string operation) => $"{Design.Operations[operation]}";

    public string Script() => ApplyScript.Write(
        new() { Start = "first", Changes = [new() { Operation = "read", Reasons = [], Before = "" }] },
        Design.IndexesBeyond(study.Designs[0]).Select(index => $"{index}"),
        taken);

    public Task<TestServer.Seeded> SeedFirstAsync()
    {
        var file = Written();
        return TestServer.SeedAsync(TestServer.Smoke(file), file.Designs[0]);
    }

    /// <summary>The assumptions that the data breaks.</summary>
    public async Task<List<string>> BrokenAsync()
    {
        await using var old = await SeedFirstAsync();
        return await ApplyAsync(old.Database);
    }

    /// <summary>
    /// Written out and read back, the new design gives the first one's answers, also after writes. Its assumptions
    /// hold, and the backfill makes the documents that seeding does.
    /// </summary>
    public async Task<StudyResult> AssertRightAsync()
    {
        var file = Written();
        var workload = TestServer.Smoke(file);
        var result = await TestServer.VerifyAsync(workload, edgeCases: 4);
        StudyFileRunTests.AssertChecked(result);

        await using var old = await TestServer.SeedAsync(workload, file.Designs[0]);
        await using var seeded = await TestServer.SeedAsync(workload, file.Designs[1]);
        Assert.Empty(await ApplyAsync(old.Database));
        foreach (var collection in Design.Collections)
        {
            var all = new MongoCommand(CommandKind.Find, collection.Name) { Sort = new BsonDocument("_id", 1) };
            Assert.Equal(
                await CommandSender.SendAsync(seeded.Database, all), await CommandSender.SendAsync(old.Database, all));
        }

        return result;
    }

    private static FileStudy Load(string text)
    {
        using var sandbox = new Sandbox();
        return StudyFile.Load(sandbox.Write("shop.yaml", text), _ => { }, default);
    }

    private FileStudy Written()
    {
        var text = StudyWriter.Write(study with { Designs = [study.Designs[0], Design with { Name = "advised" }] });
        var file = Load(text);
        Assert.Equal(text, StudyWriter.Write(file.Spec));
        return file;
    }

    /// <summary>Runs each change's checks and then its backfill, as they are printed.</summary>
    private async Task<List<string>> ApplyAsync(IMongoDatabase database)
    {
        Task<BsonValue> SendAsync(MongoCommand command) =>
            CommandSender.SendAsync(database, new CommandReader().Read($"{command}").Single());

        var broken = new List<string>();
        foreach (var change in taken)
        {
            foreach (var assumption in change.Assumptions)
            {
                broken.AddRange((await SendAsync(assumption.Check)).AsBsonArray.Select(_ => assumption.Text));
            }

            foreach (var command in broken.Count == 0 ? change.Backfill : [])
            {
                await SendAsync(command);
            }
        }

        return broken;
    }
}
