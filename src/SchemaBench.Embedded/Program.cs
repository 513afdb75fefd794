using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using SchemaBench.Embedded;

// The tool stops this process by closing its standard input, which also happens when the tool is killed.
// A terminal's Ctrl-C reaches both, and is left to the tool so that it can finish its last commands.
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);

try
{
    switch (args)
    {
        case ["host", var library, var data, var cacheMb, var port, var lifetime]:
            Serve(library, data, cacheMb, IPEndPoint.Parse($"127.0.0.1:{port}"));
            Console.In.ReadToEnd();
            CleanUp.DeleteIfTemporary(data, lifetime);
            return Engine.Exit();

        // Stands in for mongod in tests: a fixed address, and no parent to watch.
        case ["listen", var library, var data, var cacheMb, var address, ..]:
            Serve(library, data, cacheMb, IPEndPoint.Parse(address));
            Thread.Sleep(Timeout.Infinite);
            return 0;

        case ["guard", var data, var lifetime]:
            Console.In.ReadToEnd();
            CleanUp.StopMongod(data);
            CleanUp.DeleteIfTemporary(data, lifetime);
            return 0;

        default:
            Console.Error.WriteLine("SchemaBench starts this program itself. Use `schemabench serve` to get a server.");
            return 2;
    }
}
catch (Exception error) when (error is EngineException or DllNotFoundException or SocketException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static void Serve(string library, string data, string cacheMb, IPEndPoint address)
{
    var engine = Engine.Open(library, data, uint.Parse(cacheMb, CultureInfo.InvariantCulture));
    var port = Listener.Start(engine, address);
    Console.WriteLine($"Waiting for connections on port {port}");
}
