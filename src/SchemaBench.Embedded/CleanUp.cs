using System.Diagnostics;

namespace SchemaBench.Embedded;

/// <summary>Cleans up after a server whose tool is gone.</summary>
internal static class CleanUp
{
    /// <summary>Kills the process named in the folder's <c>mongod.pid</c>.</summary>
    public static void StopMongod(string data)
    {
        try
        {
            var pidFile = new FileInfo(Path.Combine(data, "mongod.pid"));
            if (!int.TryParse(File.ReadAllText(pidFile.FullName), out var id))
            {
                return;
            }

            using var mongod = Process.GetProcessById(id);

            // A process that started after the file was written merely got the same id.
            if (mongod.StartTime <= pidFile.LastWriteTime.AddSeconds(2))
            {
                mongod.Kill();
                mongod.WaitForExit(TimeSpan.FromSeconds(10));
            }
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException)
        {
            // It never started, or has ended already.
        }
    }

    /// <summary>Deletes the folder if its lifetime is <c>temporary</c>.</summary>
    public static void DeleteIfTemporary(string data, string lifetime)
    {
        for (var attempt = 0; lifetime == "temporary" && Directory.Exists(data) && attempt < 20; attempt++)
        {
            try
            {
                Directory.Delete(data, recursive: true);
            }
            catch (IOException)
            {
                // The engine is still running, and has made another file meanwhile.
            }
        }
    }
}
