using System.Globalization;

namespace SchemaBench;

/// <summary>A size or other choice of a study, which <c>--set NAME=VALUE</c> overrides.</summary>
public sealed class Setting
{
    private readonly Func<Scale, object> preset;
    private readonly Func<string, object?> parse;
    private readonly string expected;

    private Setting(
        string name, string description, Func<Scale, object> preset, Func<string, object?> parse, string expected) =>
        (Name, Description, this.preset, this.parse, this.expected) = (name, description, preset, parse, expected);

    /// <summary>What <c>--set</c> calls it.</summary>
    public string Name { get; }

    /// <summary>A sentence on what it changes, for <c>list</c>.</summary>
    public string Description { get; }

    /// <summary>A whole number with a value for each scale. The bounds are inclusive.</summary>
    public static Setting Number(
        string name, string description, int smoke, int small, int large, int min = 1, int max = int.MaxValue)
    {
        object Preset(Scale scale) => scale switch { Scale.Smoke => smoke, Scale.Small => small, _ => large };

        var expected = string.Create(CultureInfo.InvariantCulture, $"a whole number from {min} to {max}");
        return new Setting(name, description, Preset, text => ParseNumber(text, min, max), expected);
    }

    /// <summary>A calendar day, the same at every scale. Studies never read the clock.</summary>
    public static Setting Date(string name, string description, DateOnly value) =>
        new(name, description, _ => value, text => ParseDate(text), "a date from 1970 on, such as 2025-03-31");

    internal object ValueAt(Scale scale) => preset(scale);

    internal object Parse(string text) =>
        parse(text.Trim()) ?? throw new InputException($"The setting '{Name}' must be {expected}, not '{text}'.");

    private static int? ParseNumber(string text, int min, int max)
    {
        var isNumber = int.TryParse(text.Replace("_", ""), CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= min && number <= max ? number : null;
    }

    private static DateOnly? ParseDate(string text)
    {
        var isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var day);
        return isDate && day.Year is >= 1970 and < 9000 ? day : null;
    }
}
