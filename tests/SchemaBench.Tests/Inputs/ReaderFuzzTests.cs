using System.Diagnostics;
using System.Text;
using SchemaBench.Inputs;
using SchemaBench.Reports;
using SchemaBench.Results;

namespace SchemaBench.Tests.Inputs;

/// <summary>
/// Feeds the readers mutated files, which must give a result or a message. The mutations are the same in every run. Set
/// SCHEMABENCH_FUZZ_SECONDS to go on for that long in each test, and SCHEMABENCH_FUZZ_SEED for other mutations.
/// </summary>
public class ReaderFuzzTests
{
    private const string Json = """
        {"_id":{"$oid":"65e5a1000000000000000a01"},"a":[1,-0,2.5e3,3000000000,null,true,"é\ud83d\ude00\n"],
         "d":{"$date":{"$numberLong":"5"}},"e":{"$date":"2025-03-04T09:15:00.5Z"},"r":{"$regex":"a","$options":"i"},
         "b":{"$binary":{"base64":"AQI=","subType":"00"}},"o":{"$binary":"AQI=","$type":"02"},
         "t":{"$timestamp":{"t":1,"i":2}},
         "c":{"$code":"f","$scope":{"n":{"$numberDecimal":"1.5"}}},"s":{"$symbol":"x"},"m":{"$minKey":1},
         "x":{"$regularExpression":{"pattern":"a","options":"i"}},"u":{"$uuid":"00112233-4455-4677-8899-aabbccddeeff"}}
        """;

    private const string Shell = """
        /* 1 */
        { _id: NumberLong(1), a: DBRef('s', Int32('2'), 'd', { n: 1 }),
          b: CSUUID("00112233-4455-4677-8899-aabbccddeeff"),
          c: Code('f', { n: +Infinity }), d: ISODate('+010000-01-01T00:00:00Z'), e: /a\/[b]/i, f: 'a' + 'b', // note
          g: Binary.fromFloat32Array(new Float32Array([1.5])), h: Timestamp({ t: 1, i: 2 }),
          i: BinData(4, 'AAAAAAAAAAAAAAAAAAAAAA==') }
        """;

    private static readonly string[] Tables =
    [
        "_id,t[0],t[1],t,i[0].a,i.1.a,j\n65e5a1000000000000000a01,1,2.5,,x,12\" y,\"{\"\"a\"\":[1]}\"\n"
            + "ObjectId(65e5a1000000000000000a02),,,[],\"a,\nb\"\n",
        "Title\n\nd;n;p;at;ok\n14.03.2025;1.234,5;12 €;2025-03-04 09:15:00.123456789+00;true\n"
            + "3.4.2025;+Inf;N/A;4 Mar 2025;FALSE\n",
        "a.int32(),b.date(Jan _2 2006 3:04:05.000PM -07:00),c.date_ms(yy-M-d H:m zz),"
            + "d.date_oracle(DD-MON-YYYY),e.binary(base32),f.decimal(),g.auto()\n"
            + "1,Mar  4 2025 9:15:00.250AM +01:00,25-3-4 9:5 -02,04-MAR-0001,N5QWW===,1.5E+3,7\n",
    ];

    private static readonly byte[][] Troubles =
    [
        [0], [0xFF], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [5, 0, 0, 0, 0], [0x0F], [0x0C], [0x1F, 0x8B],
        .. (@"{ } [ ] ( ) "" ' ` , : ; . / \ // /* */ $ - + = < > ... {} [] null 1e999 -1 0 99999999999999999999 "
            + @"\ud83d \0 \u0000 [0] [Object] ٣ 😀")
            .Split(' ').Append("\n").Append("\r").Append("\t").Append(" ").Select(Encoding.UTF8.GetBytes),
    ];

    [Fact]
    public void Exports() => Fuzz(600, [Utf8(Json), Utf8(Shell)], Import("data.json"));

    [Fact]
    public void Csv()
    {
        var typed = new ImportOptions { Types = new Dictionary<string, string> { ["n"] = "decimal", ["p"] = "int" } };
        var (plain, declared) = (Import("data.csv"), Import("data.csv", typed));

        Fuzz(600, [.. Tables.Select(Utf8)], bytes => (bytes.Length % 4 == 0 ? declared : plain)(bytes));
    }

    [Fact]
    public void Dumps()
    {
        var dump = Imported.From(Json).Records[0].ToBson();

        Fuzz(600, [dump, [.. dump, .. dump], Imported.Gzip(dump), DumpImportTests.Shop], Import("data.bson"));
    }

    [Fact]
    public void Plans() => Fuzz(
        1500,
        [
            Utf8(PastedPlanTests.Python),
            Utf8($"winningPlan: {{ stage: 'SORT', sortPattern: {Json}, "
                + "inputStage: { stage: 'COLLSCAN', filter: { a: 1 } } }"),
            Utf8($"[{{ $cursor: {{ executionStats: {PastedPlanTests.Stats} }} }}, "
                + $"{{ $sort: {{ sortKey: {{ a: 1 }} }} }}] {Shell}"),
            Utf8(PastedPlanTests.Stats),
        ],
        bytes => ResultJson.Write(
            ExplainFile.Parse(Encoding.UTF8.GetString(bytes), "plan").Plans.Select(ExplainReport.Of)));

    [Fact]
    public void StrictJson_AgreesWithTheShellsReader() => Fuzz(1500, [Utf8(Json)], bytes =>
    {
        var piece = PastedText.Split(Encoding.UTF8.GetString(bytes)).Pieces().FirstOrDefault();
        if (piece is { Problem: null } && StrictJson.Read(piece.Text, ShellDialect.Export) is { } quick)
        {
            Assert.Equal(ShellReader.ReadValue(piece.Text, ShellDialect.Export).ToJson(), quick.ToJson());
        }
    });

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static Action<byte[]> Import(string name, ImportOptions options = null) =>
        bytes => Assert.NotEmpty(Imported.From(bytes, options, name, "orders").Records);

    private static int Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var n) ? n : 0;

    private static void Fuzz(int rounds, byte[][] seeds, Action<byte[]> read)
    {
        var (random, clock, accepted) = (new Random(Setting("SCHEMABENCH_FUZZ_SEED")), Stopwatch.StartNew(), 0);
        var (faults, round) = (new Dictionary<string, string>(), 0);
        for (; round < rounds || clock.Elapsed.TotalSeconds < Setting("SCHEMABENCH_FUZZ_SECONDS"); round++)
        {
            var bytes = Enumerable.Range(0, random.Next(1, 5))
                .Aggregate(seeds[round % seeds.Length], (before, _) => Mutate(before, random));
            var error = Record.Exception(() => read(bytes));
            accepted += error is null ? 1 : 0;
            if (error is not (null or InputException))
            {
                faults.TryAdd(error.StackTrace, $"{error}\n{Convert.ToBase64String(bytes)}");
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{round} inputs, of which {accepted} were read.");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values));
        Assert.True(accepted > 0, "Every input was refused.");
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        (int, int) Range()
        {
            var start = random.Next(bytes.Length + 1);
            return (start, Math.Min(bytes.Length, start + random.Next(random.Next(2) == 0 ? 3 : 30)));
        }

        var ((from, to), (otherFrom, otherTo), trouble) = (Range(), Range(), Troubles[random.Next(Troubles.Length)]);
        return random.Next(5) switch
        {
            0 => [.. bytes[..from], .. bytes[to..]],
            1 => [.. bytes[..from], .. bytes[otherFrom..otherTo], .. bytes[to..]],
            2 => [.. bytes[..from], .. trouble, .. bytes[to..]],

            // These keep the length, without which BSON is refused at once.
            3 => [.. bytes[..from], .. trouble, .. bytes.Skip(from + trouble.Length)],
            _ => [.. bytes[..from], (byte)random.Next(random.Next(2) == 0 ? 20 : 128), .. bytes.Skip(from + 1)],
        };
    }
}
