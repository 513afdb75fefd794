using System.Diagnostics;
using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>A small study for measuring the harness, with the faults that a pull request might bring.</summary>
internal sealed class OrdersStudy(OrdersStudy.Variant variant) : Study<int[]>("orders", "Orders by customer.")
{
    public const int Customers = 200;

    public OrdersStudy()
        : this(Variant.Same) { }

    public enum Variant
    {
        Same,
        DroppedIndex,
        AddedRoundTrip,
        DoubledTime,

        /// <summary>Four identical designs, and one that takes a tenth longer.</summary>
        Twins,
    }

    /// <summary>The number of orders of this many customers: from a quarter of a millisecond to several.</summary>
    public static ReadOperation<int[], (int From, int To), long> Count { get; } =
        new("count", "")
        {
            Parameters = [new("customers", ["1", "10", "100"])],
            Requests = (_, values) =>
                Enumerable
                    .Range(0, 8)
                    .Select(first =>
                        (
                            first,
                            first + int.Parse(values["customers"], System.Globalization.CultureInfo.InvariantCulture))),
            Oracle = (orders, range) => orders.Count(customer => customer >= range.From && customer < range.To),
        };

    public override IReadOnlyList<Operation<int[]>> Operations => [Count];

    public override IReadOnlyList<Design<int[]>> Designs { get; } = variant == Variant.Twins
        ? [.. TwinStudies.Twins.Select(name => new Indexed(name, Variant.Same)),
            new Indexed(TwinStudies.Slower, variant)]
        : [new Indexed("indexed", variant)];

    public static Task<long> CountAsync(IMongoDatabase database, (int From, int To) range) =>
        database
            .GetCollection<BsonDocument>("orders")
            .CountDocumentsAsync(
                new BsonDocument("customer", new BsonDocument { ["$gte"] = range.From, ["$lt"] = range.To }));

    /// <summary>Each order's customer.</summary>
    public override int[] CreateSource(StudySettings settings) =>
        [.. Enumerable.Range(0, 10_000).Select(n => n % Customers)];

    public override long CountRecords(int[] source) => source.Length;

    private sealed class Indexed : Design<int[]>
    {
        public Indexed(string name, Variant variant)
            : base(name, "")
        {
            Collection(
                "orders",
                orders => orders.Select(customer => new BsonDocument("customer", customer)),
                indexes: variant == Variant.DroppedIndex ? [] : ["{ customer: 1 }"]);
            Handle(
                Count,
                variant switch
                {
                    Variant.AddedRoundTrip => PingFirstAsync,
                    Variant.DoubledTime => (database, range) => SpinAfterAsync(database, range, 1),
                    Variant.Twins => (database, range) => SpinAfterAsync(database, range, 0.1),
                    _ => CountAsync,
                });
        }

        private static async Task<long> PingFirstAsync(IMongoDatabase database, (int, int) range)
        {
            await database.RunCommandAsync<BsonDocument>(new BsonDocument("ping", 1));
            return await CountAsync(database, range);
        }

        private static async Task<long> SpinAfterAsync(IMongoDatabase database, (int, int) range, double share)
        {
            var started = Stopwatch.GetTimestamp();
            var count = await CountAsync(database, range);
            var ended = Stopwatch.GetTimestamp();
            while (Stopwatch.GetTimestamp() < ended + (share * (ended - started)))
            {
                Thread.SpinWait(1);
            }

            return count;
        }
    }
}
