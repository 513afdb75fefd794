using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Words the command that shows a fault again. It leaves the server out, as a URI may hold a password.
/// </summary>
internal static partial class RepeatCommand
{
    /// <summary>Null for a design that only this run has, such as a twin with a suggested index.</summary>
    /// <param name="workload">Gives the scale, the seed and the settings.</param>
    /// <param name="item">The case.</param>
    /// <param name="request">Null to repeat all of the case's requests.</param>
    /// <param name="more">Further options.</param>
    public static string? For(
        Workload workload, Case item, object? request, params IEnumerable<(string Flag, string? Value)> more)
    {
        var (study, settings, _, _) = workload;
        var changed = study.Settings
            .Where(setting => !setting.ValueAt(settings.Scale).Equals(settings.Values[setting.Name]))
            .Select(setting => ("--set", $"{setting.Name}={settings.AsText[setting.Name]}"));
        (string Flag, string? Value)[] options =
        [
            ("--scale", settings.Scale == Scale.Small ? null : settings.Scale.ToString().ToLowerInvariant()),
            ("--seed", settings.Seed == Selection.DefaultSeed ? null : $"{settings.Seed}"),
            .. changed,
            ("--design", item.Design.Name),
            ("--operation", item.Operation.Name),
            .. item.Parameters.Select(pair => ("--parameter", $"{pair.Key}={pair.Value}")),
            ("--request", request is null ? null : ShellWriter.SourceLine(ValueOf(request))),
            .. more,
        ];
        var words = options.Where(option => option.Value is not null).Select(o => $" {o.Flag} {Quote(o.Value!)}");
        return study.Designs.Contains(item.Design)
            ? $"schemabench verify {Quote(study.FilePath ?? study.Name)}{string.Concat(words)}"
            : null;
    }

    /// <summary>A request as <c>--request</c> takes it.</summary>
    public static BsonValue ValueOf(object request) => (request as FileRequest)?.Params ?? BsonTree.From(request);

    /// <summary>For a POSIX shell, in which nothing between single quotes is special.</summary>
    private static string Quote(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"^[A-Za-z0-9_./=:+-]+\z")]
    private static partial Regex PlainWord();
}
