using System.Text.RegularExpressions;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>Tells what the embedded engine was built without from a mistake that any server would refuse.</summary>
internal static partial class EngineGaps
{
    private const string Stock = "Use --server docker, --server mongod or --uri.";
    private const string ReplicaSet = "Use --replica-set with Docker or mongod, or give one with --uri.";

    /// <summary>
    /// The languages in the manual's list of collation locales. The engine has the data of only a few.
    /// </summary>
    private static readonly string[] Languages = """
        af am ar as az be bg bn bo bs ca chr cs cy da de dsb dz ee el en eo es et fa fi fil fo fr ga gl gu ha haw he hi
        hr hsb hu hy id ig is it ja ka kk kl km kn ko kok ky lb lkt ln lo lt lv mk ml mn mr ms mt my nb ne nl nn om or
        pa pl ps pt ro ru se si sk sl smn sq sr sv sw ta te th to tr ug uk ur vi wae yi yo zh zu
        """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>What is missing and which server has it; null if the error is no gap of the engine.</summary>
    public static string? Describe(Exception error) =>
        Find(error) is var (lack, remedy) ? $"The embedded engine lacks {lack}. {remedy}" : null;

    private static (string Lack, string Remedy)? Find(Exception error) => Refusal.Of(error) switch
    {
        null when error is NotSupportedException && NoSessions().IsMatch(error.Message) =>
            ("sessions and transactions", ReplicaSet),
        null => null,
        { Code: 59 or 115, Message: var message } => ($"this: {message}", Stock),
        { Code: 6108304 or 31264 } => ("server-side JavaScript", Stock),
        { Code: 31082 } => ("search indexes", "Give an Atlas cluster with --uri."),
        { Code: 40573 } => ("change streams", ReplicaSet),
        { Message: var message } when message.Contains("not replicated", StringComparison.Ordinal) =>
            ("replication", ReplicaSet),
        { Message: var message } when LeftOutOfBuild().Match(message) is { Success: true } part =>
            (part.Groups["part"].Value, Stock),
        { Message: var message } when InvalidLocale().Match(message) is { Success: true } locale
            && Languages.Contains(locale.Groups["language"].Value) =>
            ($"the collation '{locale.Groups["locale"].Value}'", Stock),
        _ => null,
    };

    [GeneratedRegex("sessions|transactions", RegexOptions.IgnoreCase)]
    private static partial Regex NoSessions();

    [GeneratedRegex(@"(?<part>the [\w -]+) is not part of this build|this build links no (?<part>[\w ]+)")]
    private static partial Regex LeftOutOfBuild();

    [GeneratedRegex("""'locale' is invalid in: .*locale: "(?<locale>(?<language>[a-z]+)([_@][^"]*)?)["]""")]
    private static partial Regex InvalidLocale();
}
