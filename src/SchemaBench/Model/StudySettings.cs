using System.Globalization;

namespace SchemaBench;

/// <summary>Everything that a study's source may depend on: the seed and the value of each setting.</summary>
public sealed class StudySettings
{
    private readonly Dictionary<string, object> values;

    internal StudySettings(Study study, Scale scale, int seed, IReadOnlyDictionary<string, string> overrides)
    {
        Scale = scale;
        Seed = seed;
        values = study.Settings.ToDictionary(
            setting => setting.Name,
            setting => overrides.TryGetValue(setting.Name, out var text)
                ? setting.Parse(text)
                : setting.ValueAt(scale));
    }

    /// <summary>The preset that gave each setting its value, unless <c>--set</c> did.</summary>
    public Scale Scale { get; }

    /// <summary>From <c>--seed</c>. Equal seeds must give equal data and requests.</summary>
    public int Seed { get; }

    internal IReadOnlyDictionary<string, object> Values => values;

    /// <summary>The values as a user would type them.</summary>
    internal Dictionary<string, string> AsText => values.ToDictionary(pair => pair.Key, pair => Text(pair.Value));

    /// <summary>The value of a setting that <see cref="Setting.Number"/> made.</summary>
    public int Number(string name) => (int)values[name];

    /// <summary>The value of a setting that <see cref="Setting.Date"/> made.</summary>
    public DateOnly Date(string name) => (DateOnly)values[name];

    internal static string Text(object value) =>
        value is DateOnly day
            ? day.ToString("O", CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{value}");
}
