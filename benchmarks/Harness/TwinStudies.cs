namespace SchemaBench.Benchmarks.Harness;

/// <summary>Study files whose designs differ only in how often they send the same query.</summary>
internal static class TwinStudies
{
    public const string Slower = "tenth-more";

    private const string Query = """
        db.readings.aggregate([
          { $match: { sensor: params.sensor } }, { $group: { _id: 0, mean: { $avg: "$value" } } }])
        """;

    public static string[] Twins { get; } = ["same-a", "same-b", "same-c", "same-d"];

    /// <summary>Each design sends the query so many times for <c>mean</c>, or with 0 does <c>one</c>.</summary>
    public static string Text(IEnumerable<(string Design, int Times)> designs) => $$"""
        name: twins
        data:
          readings: { count: 20000, fields: { sensor: { int: [1, 100] }, value: { double: [0, 100] } } }
        operations:
          mean: { parameters: { sensor: { int: [1, 100] } } }
          {{(designs.Any(design => design.Times == 0) ? "one: { parameters: { sensor: { int: [1, 100] } } }" : "")}}
        designs:
        {{string.Join('\n', designs.Select(design => Design(design.Design, design.Times)))}}
        """;

    private static string Design(string name, int times)
    {
        var operation = times == 0
            ? "one: 'db.readings.findOne({ sensor: params.sensor })'"
            : $"mean: '{string.Join("; ", Enumerable.Repeat(Query.ReplaceLineEndings(""), times))}'";
        return $$"""
              {{name}}:
                collections: { readings: { from: readings, indexes: ["{ sensor: 1 }"] } }
                operations: { {{operation}} }
            """;
    }
}
