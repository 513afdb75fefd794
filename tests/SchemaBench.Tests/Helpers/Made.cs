using System.Text.Json;
using CsCheck;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Tests;

/// <summary>Made-up results for testing reports and comparisons, and other inputs that need no server.</summary>
internal static class Made
{
    /// <summary>A small study file: one read, one write, and two designs of which the second keeps a copy.</summary>
    public const string Shop = """
        name: shop
        data:
          makers: { count: 50, fields: { _id: { sequence: 1 }, name: { fake: company.companyName } } }
          items: { count: 2000, fields: { _id: { sequence: 1 }, maker: { ref: makers._id }, price: { int: [1, 40] } } }
        operations:
          by-price: { requests: 4, parameters: { price: { ref: items.price } } }
          rename: { requests: 3, parameters: { maker: { ref: makers._id }, name: { hex: 8 } } }
        designs:
          joined:
            collections: { makers: { from: makers }, items: { from: items, indexes: ["{ price: 1 }"] } }
            operations:
              by-price: |
                db.items.aggregate([{ $match: { price: params.price } },
                  { $lookup: { from: "makers", localField: "maker", foreignField: "_id", as: "m" } },
                  { $project: { name: { $first: "$m.name" } } }])
              rename: |
                db.makers.updateOne({ _id: params.maker }, { $set: { name: params.name } })
          copied:
            collections:
              items:
                from: items
                pipeline: |
                  [{ $lookup: { from: "makers", localField: "maker", foreignField: "_id", as: "m" } },
                   { $set: { name: { $first: "$m.name" } } }, { $unset: "m" }]
                indexes: ["{ price: 1 }", "{ maker: 1 }"]
            operations:
              by-price: |
                db.items.find({ price: params.price }, { name: 1 })
              rename: |
                db.items.updateMany({ maker: params.maker }, { $set: { name: params.name } })

        """;

    /// <summary>Verifies the text of a study file at smoke scale.</summary>
    public static async Task<StudyResult> VerifyAsync(string text, int? edgeCases = null, params string[] settings)
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(sandbox.Write("shop.yaml", text));
        return await TestServer.VerifyAsync(TestServer.Smoke(study, settings), edgeCases: edgeCases);
    }

    /// <summary>Fails if the text isn't there, so that a test can't pass on an edit that was never made.</summary>
    public static string Edit(this string text, string old, string replacement)
    {
        Assert.Contains(old, text);
        return text.Replace(old, replacement);
    }

    public static void Check<T>(this Gen<T> generator, Action<T> assert, int count = 300)
    {
        // CsCheck's own seed fixes only the first case.
        var random = new PCG(1, 42);
        for (var i = 0; i < count; i++)
        {
            assert(generator.Generate(random, null, out _));
        }
    }

    /// <summary>The text cut short, or with pieces removed, doubled or replaced by troublesome ones.</summary>
    public static Gen<string> Mangled(string text)
    {
        string[] troubles =
        [
            "{",
            "}",
            "[",
            "]",
            "\"",
            "'",
            ",",
            ":",
            "null",
            "-1",
            "1e999",
            "\n",
            "\\",
            "/",
            "(",
            "\0",
            "[Object]",
            "{}",
            "[]",
            "$",
            "*x",
            "\t",
            "é",
        ];
        return Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 30], Gen.Int[0, troubles.Length + 2])
            .Array[1, 3]
            .Select(edits => edits.Aggregate(text, (sofar, edit) =>
                {
                    var at = Math.Min(edit.Item1, sofar.Length);
                    var end = Math.Min(at + edit.Item2, sofar.Length);
                    return (edit.Item3 - troubles.Length) switch
                    {
                        0 => sofar[..at],
                        1 => sofar[..at] + sofar[end..],
                        2 => sofar[..end] + sofar[at..],
                        _ => sofar[..at] + troubles[edit.Item3] + sofar[Math.Min(end, at + 3)..],
                    };
                }));
    }

    public static CaseResult Case(
        string design = "embedded",
        double milliseconds = 10,
        long docs = 100,
        string index = "region_1") =>
        new()
        {
            Design = design,
            Operation = "report",
            Status = CaseStatus.Correct,
            AllocatedBytes = 100_000,
            Work = new WorkResult
            {
                KeysExamined = index is null ? 0 : docs,
                DocsExamined = docs,
                RoundTrips = 1,
                BytesReceived = 500,
            },
            Time = new TimeResult
            {
                MedianNs = milliseconds * 1e6,
                MeanNs = milliseconds * 1e6,
                SamplesNs = [.. Enumerable.Range(-7, 15).Select(i => milliseconds * 1e6 * (1 + (i / 100.0)))],
                RequestsPerSample = 12,
                OtherCores = 0,
            },
            Commands =
            [
                new CommandResult
                {
                    Text = "{ find: \"orders\" }",
                    Plan = "FETCH",
                    CollectionScan = index is null,
                    Indexes = index is null ? [] : [index],
                },
            ],
        };

    /// <summary>The cases as if they had taken turns, with ratios known to within the margin.</summary>
    public static CaseResult[] InTurns(double margin, params CaseResult[] cases) =>
    [
        .. cases.Select(item => item with
        {
            Time = item.Time with
            {
                Versus = cases.Where(other => other != item).ToDictionary(
                    other => other.Design, other => TimeRatio.Around(item.Time.MedianNs / other.Time.MedianNs, margin)),
            },
        }),
    ];

    public static RunResult Run(params CaseResult[] cases) => Run(100, cases);

    public static RunResult Run(int customers, params CaseResult[] cases) =>
        new()
        {
            Environment = new RunEnvironment
            {
                Server = new ServerInfo { Kind = "docker", Version = "8.0.16" },
                Machine = new MachineInfo
                {
                    Id = "one",
                    Processor = "Some CPU",
                    Cores = 2,
                },
            },
            Studies =
            [
                new StudyResult
                {
                    Name = "shop",
                    Scale = Scale.Small,
                    Seed = 1,
                    Settings = new() { ["customers"] = JsonSerializer.SerializeToElement(customers) },
                    Designs =
                    [
                        .. cases
                            .Select(item => item.Design)
                            .Distinct()
                            .Select(name => new DesignResult
                            {
                                Name = name,
                                Storage = new StorageResult
                                {
                                    Documents = 10,
                                    DataBytes = 5000,
                                    StorageBytes = 4096,
                                    IndexBytes = 4096,
                                },
                            }),
                    ],
                    Cases = [.. cases],
                },
            ],
        };
}
