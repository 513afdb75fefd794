using SchemaBench.FileStudies;
using SchemaBench.Queries;
using SchemaBench.Workflows;

namespace SchemaBench.Tests;

/// <summary>A folder as mongodump writes it, and what <c>init --from</c> makes of it. ' stands for ".</summary>
internal sealed class MadeDump : IDisposable
{
    private int studies;

    /// <summary>With 200 orders, of 20 customers.</summary>
    public MadeDump() => Add(
        "orders",
        "{'indexes':[{'v':2,'key':{'_id':1},'name':'_id_'},{'v':2,'key':{'code':1},'name':'code_1','unique':true}]}",
        Orders);

    public static string[] Orders { get; } =
    [
        .. Enumerable.Range(1, 200).Select(n =>
            $"{{ _id: {n}, code: 'c{n}', customer: {n % 20}, status: '{(n % 3 == 0 ? "open" : "paid")}', "
            + $"at: ISODate('2020-01-{1 + (n % 28):00}T00:00:00Z'), tags: ['t{n % 5}', 'all'] }}"),
    ];

    public Sandbox Sandbox { get; } = new();

    /// <summary>The last study that was written.</summary>
    public string File => Sandbox.Path($"studies/shop{studies}.yaml");

    public string Text => System.IO.File.ReadAllText(File);

    public void Add(string name, string metadata, string[] documents, string database = "shop")
    {
        Sandbox.Write($"dump/{database}/{name}.metadata.json", metadata.Replace('\'', '"'));
        if (documents is not null)
        {
            Sandbox.Write($"dump/{database}/{name}.bson", [.. documents.SelectMany(d => BsonDocument.Parse(d).ToBson())]);
        }
    }

    public StudyDraft Init(params IEnumerable<string> log) => Init(log, steps => steps);

    public StudyDraft Init(IEnumerable<string> log, Func<InitWorkflow, InitWorkflow> change)
    {
        studies++;
        var path = log.Any() ? Sandbox.Write("mongod.log", string.Join('\n', log)) : null;
        return change(new(Sandbox.Path("dump"), path, null, 10, CopiesValues: true)).Write(File, _ => { }, default);
    }

    public FileStudy Load() => (FileStudy)StudyFile.Load(File);

    /// <summary>The statement of each operation in the file, on one line.</summary>
    public string[] Statements() =>
        [.. Load().Spec.Designs[0].Operations.Values.Select(code => OneLine(code.Commands.Single()))];

    /// <summary>Fails unless every case of the last study is correct.</summary>
    public async Task<Results.StudyResult> VerifyAsync()
    {
        var result = await TestServer.VerifyAsync(TestServer.Smoke(Load()));
        Assert.NotEmpty(result.Cases);
        Assert.All(result.Cases, item => Assert.True(item.Status == Results.CaseStatus.Correct, item.Message));
        return result;
    }

    public void Dispose() => Sandbox.Dispose();

    private static string OneLine(MongoCommand command) =>
        string.Join(' ', $"{command}".Split('\n', StringSplitOptions.TrimEntries)).Replace('"', '\'');
}
