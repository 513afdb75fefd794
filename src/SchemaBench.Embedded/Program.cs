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
            var engine = Engine.Open(library, data, uint.Parse(cacheMb, CultureInfo.InvariantCulture));
            var opened = Listener.Start(engine, IPEndPoint.Parse($"127.0.0.1:{port}"));
            Console.WriteLine($"Waiting for connections on port {opened}");
            Console.In.ReadToEnd();
            CleanUp.DeleteIfTemporary(data, lifetime);
            return Engine.Exit();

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
