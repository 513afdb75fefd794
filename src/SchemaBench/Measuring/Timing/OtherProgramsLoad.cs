using System.Diagnostics;
using System.Globalization;
using MongoDB.Driver;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Measures how many cores other programs kept busy while a case was timed: all that the machine did, less this
/// process and its server. A comparison uses it to tell a busy neighbour from slower code. Linux only.
/// </summary>
internal sealed class OtherProgramsLoad(Server server)
{
    private const string Counters = "/proc/stat";
    private const double TicksPerSecond = 100;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly double? start = SecondsByOthers(server);

    public double? Cores() =>
        SecondsByOthers(server) - start is { } seconds
            ? Math.Round(Math.Max(0, seconds) / clock.Elapsed.TotalSeconds, 2)
            : null;

    private static double? SecondsByOthers(Server server)
    {
        if (!File.Exists(Counters))
        {
            return null;
        }

        // The columns are user, nice, system, idle, waiting, interrupts, soft interrupts, and stolen by the host.
        var serverSeconds = ServerSeconds(server);
        var ticks = File.ReadLines(Counters)
            .First()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..9]
            .Where((_, column) => column is not (3 or 4))
            .Sum(text => long.Parse(text, CultureInfo.InvariantCulture));
        return (ticks / TicksPerSecond) - Environment.CpuUsage.TotalTime.TotalSeconds - serverSeconds;
    }

    private static double? ServerSeconds(Server server)
    {
        try
        {
            var addresses = server.Client.Settings.Servers;
            var isRemote = addresses.Any(address => address.Host is not ("127.0.0.1" or "localhost" or "::1"));
            return isRemote ? 0 : ServerFacts.CpuSeconds(server.Admin);
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            return null;
        }
    }
}
