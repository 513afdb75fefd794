using MongoDB.Bson;

namespace SchemaBench.FileStudies;

/// <summary>A value of a parameter, and a record that it is aimed at.</summary>
internal sealed record AimedValue(BsonValue Value, SourceRecord Record);

/// <summary>
/// How the values of a text parameter start the texts that its queries test, as in a search by <c>/^abc/</c> or by a
/// range. The data shows this, as a script may build its pattern in any way.
/// </summary>
internal sealed class PrefixMatches
{
    private const int SampledDraws = 3000;
    private const int MostListed = 70_000;
    private const int MostTexts = 50_000;
    private const int MostSearchedInside = 1000;

    private readonly ILookup<string, BsonValue> byText;
    private readonly List<int> lengths;

    private PrefixMatches(ValueRange range, IEnumerable<SourceField> tested)
    {
        Range = range;
        byText = range.All().Take(MostListed).Where(value => value.IsString)
            .ToLookup(TextOf, StringComparer.OrdinalIgnoreCase);
        lengths = [.. byText.Select(same => same.Key.Length).Where(length => length > 0).Distinct().OrderDescending()];
        Fields = [.. tested.Where(field => Texts(field).Any(held => At(held.Text, 0).Any(v => v != held.Text)))];
    }

    /// <summary>What the parameter can be.</summary>
    public ValueRange Range { get; }

    /// <summary>The fields with a text that one of its values starts.</summary>
    public IReadOnlyList<SourceField> Fields { get; }

    /// <summary>Whether its values are mostly parts of texts, and not whole ones.</summary>
    public bool AreParts =>
        2 * byText.Count(same => Fields.Any(each => same.Any(each.Holders.Contains))) < byText.Count;

    /// <summary>Null if its values start no text.</summary>
    /// <param name="spec">Its generator.</param>
    /// <param name="range">Its values, if they are known.</param>
    /// <param name="tested">The fields that its queries test.</param>
    public static PrefixMatches? Of(GeneratorSpec spec, ValueRange? range, IEnumerable<SourceField> tested)
    {
        var texts = tested.Where(field => field.Values[0].IsString).ToList();
        if (texts.Count == 0 || (range ?? Drawable(spec, texts)) is not { Highest.IsString: true } values)
        {
            return null;
        }

        return new PrefixMatches(values, texts) is { Fields.Count: > 0 } found ? found : null;
    }

    /// <summary>The longest value that starts the text, best in the same case; null if none does.</summary>
    public BsonValue? Selecting(BsonValue held) => held is BsonString { Value: var text }
        ? At(text, 0).OrderBy(value => !text.StartsWith(TextOf(value), StringComparison.Ordinal)).FirstOrDefault()
        : null;

    /// <summary>For each way in which a prefix search goes wrong, values that would show it.</summary>
    public IEnumerable<IEnumerable<AimedValue>> Telling(SourceField field)
    {
        var texts = Texts(field).ToList();
        var starts = (
            from held in texts
            from value in At(held.Text, 0)
            select new Match(new(value, held.Record), TextOf(value), held.Text)).ToList();
        var inside =
            from held in texts.Take(MostSearchedInside)
            from at in Enumerable.Range(1, Math.Clamp(held.Text.Length - 1, 0, 100))
            from value in At(held.Text, at)
            select new AimedValue(value, held.Record);

        // The end of the range that a prefix spans, as "ac" is for "ab".
        var justPast =
            from held in texts
            from length in lengths.Where(length => length <= held.Text.Length && held.Text[length - 1] > 0)
            from value in byText[held.Text[..(length - 1)] + (char)(held.Text[length - 1] - 1)]
            orderby held.Text.Length > length
            select new AimedValue(value, held.Record);
        var twiceInRecord = starts.Select(match => match.Aim).Where(aim => field.ValuesOf(aim.Record.Number)
            .Count(held => held.IsString && At(held.AsString, 0).Contains(aim.Value)) > 1);
        var longer = starts.FindAll(match => match.Text.Length > match.Prefix.Length);
        IEnumerable<Match>[] kinds =
        [
            starts.Where(match => match.Text.Length == match.Prefix.Length),
            starts.Where(match => !match.Text.StartsWith(match.Prefix, StringComparison.Ordinal)),
            longer.OrderByDescending(match => match.Rest, StringComparer.Ordinal),
            longer.OrderBy(match => match.Rest, StringComparer.Ordinal),
            starts.OrderByDescending(match => match.Prefix.Length),
            starts.OrderBy(match => match.Prefix.Length),
            starts.OrderByDescending(match => match.Prefix[^1]),
            starts.Where(match => !match.Prefix.All(char.IsAsciiLetterOrDigit))
                .DistinctBy(match => match.Prefix.First(letter => !char.IsAsciiLetterOrDigit(letter))),
        ];
        return kinds.Select(kind => kind.Select(match => match.Aim)).Concat([inside, justPast, twiceInRecord])
            .Select(aims => aims.DistinctBy(aim => aim.Value));
    }

    /// <summary>A value may be a pattern itself.</summary>
    private static string TextOf(BsonValue value) => value.AsString.TrimStart('^');

    private static IEnumerable<(string Text, SourceRecord Record)> Texts(SourceField field) => field.Holders
        .Where(same => same.Key.IsString).ToList().Spread().Take(MostTexts)
        .Select(same => (same.Key.AsString, new SourceRecord(field.Path.Set, same.First())));

    /// <summary>For a generator whose values can't be listed: many of them.</summary>
    private static ValueRange? Drawable(GeneratorSpec spec, List<SourceField> fields)
    {
        var draws = Enumerable.Range(0, spec is HexSpec or FakeSpec ? SampledDraws : 0).Select(number =>
            Generators.Make(spec with { MissingRate = 0, NullRate = 0 }, new(number, new(0, number), null!))!);
        var starts =
            from held in fields.SelectMany(Texts)
            let digits = (spec as HexSpec)?.Digits ?? int.MaxValue
            where held.Text.Length >= digits && held.Text[..digits].All(char.IsAsciiHexDigit)
            select (BsonValue)held.Text[..digits].ToLowerInvariant();
        return ValueRange.Of(draws.Concat(starts), isWhole: false);
    }

    /// <summary>The values that the text has at this place, in any case, the longest first.</summary>
    private IEnumerable<BsonValue> At(string text, int start) => lengths
        .Where(length => start + length <= text.Length)
        .SelectMany(length => byText[text.Substring(start, length)]);

    private sealed record Match(AimedValue Aim, string Prefix, string Text)
    {
        public string Rest => Text[Prefix.Length..];
    }
}
