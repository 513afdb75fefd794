using SchemaBench.Results;
using static SchemaBench.Tests.Scripts.Scripted;

namespace SchemaBench.Tests.Scripts;

public class ScriptLimitTests
{
    private static readonly (string Code, string Cause)[] Runaways =
    [
        ("for (;;) { try { for (;;) {} } catch (error) {} }", "steps"),
        ("while (true) await null", "steps"),
        ("while (true) db.rows.findOne()", "commands"),
        ("const all = []; while (true) all.push({ text: 'x'.repeat(10000) })", "memory"),
        ("let text = 'x'; while (true) text = (text + text).toUpperCase()", "memory"),
        ("let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]; db.rows.find({ a })", "limit"),
        ("new ArrayBuffer(2e9)", "memory"),
        ("new Array(1e9).fill(0)", "memory"),
        ("function down(n) { return down(n + 1) + 1 } down(0)", "nested calls"),
        ("const thing = { get a() { return this.a } }; thing.a", "nested calls"),
        ("let a = []; for (let i = 0; i < 1e5; i++) a = [a]; JSON.stringify(a) + a + a.flat(Infinity)", "nested calls"),
        ("/(a*)*\\1b/.test('a'.repeat(60))", "regular expression"),
        ("let big = 3n; for (;;) big *= big", "seconds"),
        ("await new Promise(() => {})", "promise"),
    ];

    /// <summary>In a process of its own, so that a guard which fails can't take the tests with it.</summary>
    [Theory]
    [InlineData(0, 4)]
    [InlineData(4, 9)]
    [InlineData(9, 14)]
    public async Task Runaway_UnderACapOnMemoryAndTime_StopsWithItsLineAndCause(int from, int to)
    {
        var runaways = Runaways[from..to];
        using var sandbox = new Sandbox { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x40000000" } };
        sandbox.Environment.Remove("DOTNET_TC_CallCountThreshold");
        var designs = runaways.Select((each, i) => $$"""
              d{{i}}:
                collections: { rows: { from: rows } }
                operations:
                  ask: |
                    const fine = 1;
                    {{each.Code}}
            """);
        sandbox.Write("s.yaml", string.Join('\n', [Study("db.rows.find()"), .. designs]));

        (await sandbox.RunAsync($"verify s.yaml --uri {TestServer.Uri} --out out")).Expect(1);

        Assert.All(sandbox.Result().Studies[0].Cases.Skip(1), (item, i) =>
        {
            Assert.Equal(CaseStatus.Failed, item.Status);
            Assert.Matches($"^s.yaml:{17 + (6 * i)}: .*({runaways[i].Cause}|seconds of its own work)", item.Message);
        });
    }

    [Theory]
    [InlineData("db['_schema' + 'bench'].find()", "Unknown collection")]
    [InlineData("db.getCollection('system' + '.views').find()", "Unknown collection")]
    [InlineData("db['getSibling' + 'DB']('prod').rows.find()", "Unknown collection")]
    [InlineData("db.log['week' + 'ly'].find()", "Unknown collection")]
    [InlineData("db.rows['get' + 'DB']()", "Unknown method")]
    [InlineData("db.rows['delete' + 'Many']({})", "taken for a read")]
    [InlineData("db.rows.aggregate([{ $unionWith: 'oth' + `${'er'}` }])", "Unknown collection")]
    [InlineData("db.rows.aggregate([{ $out: { ['d' + 'b']: 'prod', coll: 'rows' } }])", "own database")]
    [InlineData("db.rows.aggregate([{ $facet: { a: [{ ['$current' + 'Op']: {} }] } }])", "Unknown stage")]
    [InlineData("db.rows.find({}, {}, { ['$d' + 'b']: 'prod' })", "Unknown option")]
    [InlineData("try { db[`${'other'}`].find() } catch (error) { db.rows.find() }", "Unknown collection")]
    [InlineData("globalThis['Sys' + 'tem'].IO", "threw")]
    [InlineData("[].map.constructor('return 1')()", "threw")]
    [InlineData("await import('fs')", "")]
    [InlineData("db.rows.findOne({ _id: 0 }).odd", "threw")]
    [InlineData("await db.collection('rows').find().toArray().then(() => { throw new Error('mine') })", "mine")]
    [InlineData("[1].forEach(async n => n.a.b); db.rows.find()", "threw")]
    [InlineData("const a = {}; a.a = a; db.rows.find(a)", "contain itself")]
    [InlineData("db.rows.find({ _id: db.collection('rows').count() })", "await")]
    public async Task ReachOrFault_WhileItRuns_NamesTheLineAndTheCause(string code, string cause)
    {
        var error = await Assert.ThrowsAsync<ScriptException>(() => RunAsync($"const fine = 1;\n{code}\n"));

        Assert.Matches($"s.yaml:12: .*{cause}", error.Message);
    }

    [Theory]
    [InlineData("const fs = require('fs')", "12:20: There is no require here")]
    [InlineData("db.rows.find({ a: n })", "12:27: 'n' is not a value. Write the parameter as params.n.")]
    [InlineData("db.rows.find({ a: params.m + 1 })", "12:27: Unknown parameter 'm'")]
    [InlineData("db.rws.find({ a: 1 + 1 })", "12:12: Unknown collection 'rws'. Did you mean 'rows'?")]
    [InlineData("[1].map(a => db.rows.fnd({ a }))", "12:30: Unknown method 'fnd'")]
    [InlineData("db = db.getSiblingDB('prod')", "12:17: db.getSiblingDB() is not allowed")]
    [InlineData("db.rows.createIndex({ a: fine })", "12:17: An operation can't create an index")]
    [InlineData("db.rows.find({ _id: ObjectId('zz') })", "12:29: ObjectId() can't take")]
    public void Mistake_ThatTheTextShows_IsRefusedBeforeAnythingRuns(string code, string message) =>
        Assert.Contains($"s.yaml:{message}", Assert.Throws<InputException>(() => Load(Study($"const fine = 1;\n{code}"))).Message);

    [Fact]
    public void Read_MangledScript_GivesCodeOrAMistake()
    {
        const string Code = """
            rs0 [direct: primary] shop> use shop
            switched to db shop
            shop> const { n } = params, filter = { a: `${n}` }; filter.b = { $in: [n, ...[1]] }
            shop> for (const row of db.rows.find(filter).sort({ a: 1 })) { db.rows.update({ _id: row._id },
            ... { $set: { at: new Date() } }, { multi: true }) }
            shop> db.rows.bulkWrite([{ deleteOne: { filter } }]); await db.rows.aggregate([{ $limit: n }]).explain().a
            """;
        var reader = new ScriptReader(new("s.yaml", 1), (_, _) => { });
        var seconds = int.TryParse(Environment.GetEnvironmentVariable("SCHEMABENCH_FUZZ_SECONDS"), out var given) ? given : 1;

        Assert.NotNull(reader.ReadOperation(Code, new(["rows"], ["n"], error => throw error)).Script);
        Made.Mangled(Code).Check(
            text =>
            {
                var error = Record.Exception(() => reader.ReadOperation(text, new(["rows"], ["n"], _ => { })));
                Assert.True(error is null or ShellSyntaxException, $"{error}\n{text}");
            },
            count: 2000 * seconds);
    }
}
