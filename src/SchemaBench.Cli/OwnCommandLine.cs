using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using SchemaBench.Servers;

namespace SchemaBench.Cli;

internal static class OwnCommandLine
{
    private const int ArgumentsAddress = 48;

    /// <summary>
    /// Overwrites credentials in the arguments that the process list shows for this process, as database clients do.
    /// The runtime has its own copy by now. Linux only, and it can't reach a parent such as <c>dotnet run</c>.
    /// </summary>
    public static void HideCredentials(IEnumerable<string> arguments)
    {
        var secrets = arguments.SelectMany(Secrets.In).ToList();
        if (secrets.Count == 0 || ProcessStat.Field("self", ArgumentsAddress) is not { } address)
        {
            return;
        }

        var start = nint.Parse(address, CultureInfo.InvariantCulture);
        var shown = File.ReadAllBytes("/proc/self/cmdline");
        foreach (var secret in secrets.ConvertAll(Encoding.UTF8.GetBytes))
        {
            if (start != 0 && shown.AsSpan().IndexOf(secret) is >= 0 and var at)
            {
                shown.AsSpan(at, secret.Length).Fill((byte)'*');
                Marshal.Copy(shown, at, start + at, secret.Length);
            }
        }
    }
}
