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
    private readonly List<Idea> taken = [];

    public DesignSpec Start => study.Designs[0];

    public DesignSpec Design => taken.LastOrDefault()?.Design ?? Start;

    public Advice Advice => new(Reach.Schema, Design, taken, []);

    /// <summary>Without a stock server there are none, and the statements of a write run in order.</summary>
    private static bool HasTransactions => Executables.Find("mongod") is not null;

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
        study.Operations.Single(each => each.Name == read), Design, study, facts ?? new(new(7, 0), _ => null) { HasTransactions = HasTransactions }, declined ?? []);

    /// <summary>Goes on from the first change that is offered, and gives the read's new code.</summary>
    public string Take(string read, string pattern = null, Facts facts = null)
    {
        var declined = new List<Declined>();
        var offers = Offers(read, facts, declined).FindAll(offer => pattern is null || offer.Patterns.Contains(pattern));
        Assert.True(offers.Count > 0, $"Nothing is offered for {read}: {string.Join("; ", declined)}");
        taken.Add(SchemaIdeas.IdeaOf(read, offers[0]));
        return Code(read);
    }

    public string Code(string operation) => $"{Design.Operations[operation]}";

    public AdviceResult Result() => new AdviceDescription(study, Advice, _ => null).Result();

    public Dictionary<string, string> Scripts() => ShippingScripts.Write(Start, [Advice], Result());

    public Task<TestServer.Seeded> SeedFirstAsync(string uri = null) => SeedAsync(0, uri);

    public async Task<TestServer.Seeded> SeedAdvisedAsync() => await SeedAsync(1, await UriAsync());

    /// <summary>The assumptions that the data breaks, by their checks as they are printed.</summary>
    public async Task<List<string>> BrokenAsync()
    {
        await using var old = await SeedFirstAsync();
        var broken = new List<string>();
        foreach (var assumption in taken.SelectMany(step => step.Assumptions))
        {
            var found = await CommandSender.SendAsync(old.Database, new CommandReader().Read($"{assumption.Check}").Single());
            broken.AddRange(found.AsBsonArray.Select(_ => assumption.Text));
        }

        return broken;
    }

    /// <summary>
    /// Written out and read back, the new design gives the first one's answers, also after writes. Its assumptions
    /// hold, and where there is a mongosh, <c>apply.js</c> makes the documents that seeding does.
    /// </summary>
    public async Task<StudyResult> AssertRightAsync()
    {
        var result = await TestServer.VerifyAsync(TestServer.Smoke(Written()), uri: await UriAsync(), edgeCases: 4);
        StudyFileRunTests.AssertChecked(result);
        if (HasTransactions && Executables.Find("mongosh") is not null)
        {
            await using var live = await LiveDatabase.SeedAsync(this);
            (await live.RunAsync(Scripts()[ShippingScripts.Apply])).Expect(0);
            live.AssertTrue();
        }
        else
        {
            Assert.Empty(await BrokenAsync());
        }

        return result;
    }

    private static async Task<string> UriAsync() => HasTransactions ? await OneMemberSet.SharedUriAsync() : null;

    private Task<TestServer.Seeded> SeedAsync(int design, string uri)
    {
        var file = Written();
        return TestServer.SeedAsync(TestServer.Smoke(file), file.Designs[design], uri);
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
}
