using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace SchemaBench.Servers;

/// <summary>Keeps credentials out of what the tool prints and saves.</summary>
internal static partial class Secrets
{
    // Hiding a shorter password wherever it occurs would garble ordinary words, and so give it away.
    private const int ShortestHiddenAlone = 6;
    private static readonly ConcurrentDictionary<string, bool> Passwords = new();

    /// <summary>Remembers the URI's password, so that it is hidden even when quoted on its own.</summary>
    public static void Learn(string uri)
    {
        var password = UserInfo().Match(uri).Value.Split(':', 2).ElementAtOrDefault(1);
        if (password?.Length >= ShortestHiddenAlone)
        {
            Passwords[password] = Passwords[Uri.UnescapeDataString(password)] = true;
        }
    }

    /// <summary>The parts of a URI that must not be shown.</summary>
    public static IEnumerable<string> In(string text) =>
        UserInfo().Matches(text).Concat(SecretOption().Matches(text)).Select(match => match.Value);

    public static string Hide(string text) => Passwords.Keys.Aggregate(
        SecretOption().Replace(UserInfo().Replace(text, "***"), "***"),
        (hidden, password) => hidden.Replace(password, "***"));

    [GeneratedRegex(@"(?<=\w://)\S*(?=@)")]
    private static partial Regex UserInfo();

    [GeneratedRegex(@"(?<=(password|authMechanismProperties)=)[^&\s]+", RegexOptions.IgnoreCase)]
    private static partial Regex SecretOption();
}
