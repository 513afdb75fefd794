using CsCheck;
using SchemaBench.FileStudies;

namespace SchemaBench.Tests.Inputs;

public class ChosenRequestTests
{
    private static readonly Gen<GeneratorSpec> Ranges = Gen.OneOf<GeneratorSpec>(
        Gen.Select(Gen.Int[-50, 50], Gen.Int[0, 30], Gen.Bool, (min, span, isLong) => new WholeSpec(min, min + span, isLong)),
        Gen.Select(Gen.Int[-500, 500], Gen.Int[0, 30], Gen.Bool, (min, span, isDecimal) => new FractionSpec(min / 10.0, (min + span) / 10.0, 1, isDecimal)),
        Gen.Select(Gen.Long[-1L << 40, 1L << 41], Gen.Int[0, 30 * 60_000], (from, span) => new DateSpec(from, from + span, "minute")));

    [Fact]
    public void ARange_HoldsExactlyWhatItsGeneratorDraws() => Ranges.Check(
        spec =>
        {
            var drawn = Enumerable.Range(0, 1500).Select(n => Generators.Make(spec, new(n, new SeededRandom(1, n), null)));

            Assert.Equal(drawn.Distinct(SameValue.Instance).Order(), ValueRange.Of(spec, null).All(), SameValue.Instance);
        },
        60);

    [Fact]
    public void ChosenRequests_StayWithinWhatTheParametersAllow_AndAreTheSameEachTime()
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write("s.yaml", """
            data:
              rows:
                count: 5000
                fields: { at: { date: [2020-01-01, 2026-01-01] }, n: { int: [0, 99] }, k: { oneOf: [a, b, c, d] }, x: { double: [-9, 9] } }
            operations:
              read:
                parameters:
                  day: { date: [2025-02-10, 2025-03-10], unit: day }
                  n: { int: [10, 20] }
                  ks: { array: [1, 2], of: { oneOf: [a, b, c], weights: [1, 1, 0] } }
                  x: { double: [-1, 1] }
            designs:
              one:
                collections: { rows: { from: rows } }
                operations:
                  read: 'db.rows.find({ at: { $gte: params.day }, n: { $lt: params.n }, k: { $in: params.ks }, x: { $gt: params.x } })'
            """);
        List<BsonDocument> Chosen()
        {
            var workload = TestServer.Smoke(StudyFile.Load(path));
            return [.. ((IRead)workload.Study.Operations[0]).ChosenFor(workload.Source).Edges.Take(300).Select(r => ((FileRequest)r).Params)];
        }

        var chosen = Chosen();

        Assert.Equal(chosen, Chosen());
        Assert.All(chosen, request =>
        {
            Assert.InRange(request["day"].ToUniversalTime(), new DateTime(2025, 2, 10), new DateTime(2025, 3, 9));
            Assert.Equal(TimeSpan.Zero, request["day"].ToUniversalTime().TimeOfDay);
            Assert.InRange(request["n"].AsInt32, 10, 20);
            Assert.InRange(request["x"].AsDouble, -1, Math.BitDecrement(1));
            Assert.Matches("^[ab]{1,2}$", string.Concat(request["ks"].AsBsonArray));
        });
        Assert.Superset(
            new HashSet<DateTime> { new(2025, 2, 10), new(2025, 2, 28), new(2025, 3, 1), new(2025, 3, 9) },
            chosen.Select(request => request["day"].ToUniversalTime()).ToHashSet());
    }

    [Fact]
    public void Spread_GivesEveryItemOnce() => Gen.Int[0, 200].Check(count =>
        Assert.Equal(Enumerable.Range(0, count), Enumerable.Range(0, count).ToList().Spread().Order()));
}
