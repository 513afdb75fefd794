using MongoDB.Bson;
using MongoDB.Bson.IO;
using MongoDB.Bson.Serialization;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Keeps a reference design's answers in a folder, a file for each, so that <c>check</c> can show how those of two
/// servers differ. A result holds only their digest.
/// </summary>
internal sealed class AnswerLog(string folder)
{
    /// <summary>Set by <c>check</c> for its sides.</summary>
    public const string Variable = "SCHEMABENCH_ANSWERS";

    public static AnswerLog? Wanted { get; } =
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? new(path) : null;

    /// <param name="study">The study's name.</param>
    /// <param name="writes">Those that came before the read, if any.</param>
    /// <param name="read">The read.</param>
    /// <param name="request">Its request.</param>
    /// <param name="answer">The reference's answer.</param>
    public void Add(
        string study,
        IReadOnlyList<(IWrite Write, object Request)> writes,
        IRead read,
        BsonValue request,
        BsonValue answer)
    {
        var history = writes.Select(each => $"{each.Write.Name} {BsonTree.From(each.Request).ToJson()}");
        var entry = new BsonDocument
        {
            ["study"] = study,
            ["operation"] = writes.Count > 0 ? writes[^1].Write.Name : read.Name,
            ["writes"] = writes.Count,
            ["read"] = read.Name,
            ["order"] = (int)read.Order,
            ["request"] = request,
            ["answer"] = answer,
        };
        Directory.CreateDirectory(folder);
        File.WriteAllBytes(
            Path.Combine(folder, Digest.Of([study, read.Name, request.ToJson(), .. history])),
            entry.ToBson(writerSettings: new() { MaxDocumentSize = int.MaxValue }));
    }

    /// <summary>
    /// By study and operation, how the other's answers differ from these. A write is named only for a read that
    /// agreed before it.
    /// </summary>
    public Dictionary<(string Study, string Operation), string> DifferencesIn(AnswerLog other)
    {
        var found = Names().Intersect(other.Names()).Select(name => Compare(Read(name), other.Read(name)))
            .OfType<Difference>().OrderBy(each => each.Writes).ToList();
        var changedReads = found.Where(each => each.Writes == 0).Select(each => (each.Study, each.Read)).ToHashSet();
        return found.Where(each => each.Writes == 0 || !changedReads.Contains((each.Study, each.Read)))
            .GroupBy(each => (each.Study, each.Operation))
            .ToDictionary(same => same.Key, same => Describe(same.First(), same.Count() - 1));
    }

    private static string Describe(Difference first, int others) =>
        (first.Writes == 0 ? "" : $"After {Units.Count(first.Writes, "request")} of {first.Operation}, ")
        + $"{first.Read} with {first.Text}."
        + (others == 0 ? "" : $" It differs for {Units.Count(others, "other request")} too.");

    private static Difference? Compare(BsonDocument old, BsonDocument now) =>
        AnswerComparer.FirstDifference(old["answer"], now["answer"], (AnswerOrder)now["order"].AsInt32) is { } how
            ? new(
                now["study"].AsString,
                now["operation"].AsString,
                now["read"].AsString,
                now["writes"].AsInt32,
                $"{ShellWriter.Line(now["request"], mostItems: 5)}: {how}")
            : null;

    private IEnumerable<string> Names() => Directory.Exists(folder)
        ? new DirectoryInfo(folder).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)
        : [];

    private BsonDocument Read(string name)
    {
        using var file = File.OpenRead(Path.Combine(folder, name));
        using var reader = new BsonBinaryReader(file, new() { MaxDocumentSize = int.MaxValue });
        return BsonSerializer.Deserialize<BsonDocument>(reader);
    }

    private sealed record Difference(string Study, string Operation, string Read, int Writes, string Text);
}
