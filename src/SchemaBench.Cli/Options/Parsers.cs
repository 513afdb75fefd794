using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace SchemaBench.Cli;

/// <summary>Makes options whose values are checked as they are parsed.</summary>
internal static partial class Parsers
{
    public static Option<T> Choice<T>(string name, T fallback, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(value => value.ToString().ToLowerInvariant());
        return new Option<T>(name)
        {
            Description = $"{description} [default: {fallback.ToString().ToLowerInvariant()}]",
            HelpName = string.Join('|', choices.Keys),
            CustomParser = result =>
                choices.TryGetValue(result.Tokens[0].Value.ToLowerInvariant(), out var value)
                    ? value
                    : Refuse<T>(result, Names.Unknown(name, result.Tokens[0].Value, choices.Keys)),
        };
    }

    public static Option<int?> Whole(string name, string description, int min = 1, int max = int.MaxValue) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                return int.TryParse(text, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max
                    ? n
                    : Refuse<int?>(result, $"{name} takes a whole number from {min} to {max}, not '{text}'");
            },
        };

    public static Option<double?> Percent(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "PERCENT",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var isNumber = double.TryParse(
                    text.TrimEnd('%'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var percent);
                return isNumber && double.IsFinite(percent)
                    ? percent
                    : Refuse<double?>(result, $"{name} takes a percentage such as 10%, not '{text}'");
            },
        };

    public static Option<TimeSpan?> Duration(string name, string description, bool allowZero = false) =>
        new(name)
        {
            Description = description,
            HelpName = "TIME",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (ParseDuration(text) is { } time && (allowZero || time > TimeSpan.Zero))
                {
                    return time;
                }

                return Refuse<TimeSpan?>(
                    result,
                    $"{name} takes a time of up to 30 days with its unit, such as 250ms, 30s or 5m, not '{text}'");
            },
        };

    /// <summary>A repeatable <c>NAME=VALUE</c>; the last value for a name wins.</summary>
    public static Option<Dictionary<string, string>> Pairs(string name, string form, string description) =>
        new(name)
        {
            Description = description,
            HelpName = form,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
            {
                var pairs = new Dictionary<string, string>();
                foreach (var token in result.Tokens)
                {
                    if (token.Value.Split('=', 2) is not [{ Length: > 0 } key, var value])
                    {
                        return Refuse<Dictionary<string, string>>(result, $"{name} takes {form}, not '{token.Value}'");
                    }

                    pairs[key] = value;
                }

                return pairs;
            },
        };

    public static TimeSpan? ParseDuration(string text)
    {
        if (text == "0")
        {
            return TimeSpan.Zero;
        }

        var match = DurationText().Match(text.Trim());
        if (!match.Success)
        {
            return null;
        }

        var unit = match.Groups[2].Value switch
        {
            "us" => 0.001,
            "ms" => 1,
            "s" => 1000,
            "m" => 60_000,
            _ => 3_600_000,
        };
        var milliseconds = double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * unit;
        return milliseconds <= TimeSpan.FromDays(30).TotalMilliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
    }

    public static T? Refuse<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }

    [GeneratedRegex(@"^([0-9]+(?:\.[0-9]+)?) ?(us|ms|s|m|h)$")]
    private static partial Regex DurationText();
}
