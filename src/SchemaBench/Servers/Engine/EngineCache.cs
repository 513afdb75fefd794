using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;

namespace SchemaBench.Servers;

/// <summary>
/// Fetches the embedded engine on first use. It is under the SSPL, so it is never shipped with the tool.
/// </summary>
internal static class EngineCache
{
    private const int Attempts = 2;
    private static readonly TimeSpan DownloadTimeout = TimeSpan.FromMinutes(5);

    /// <summary>The path of a library that is whole and that this machine can load.</summary>
    public static async Task<string> GetAsync(string cache, Progress progress, CancellationToken token)
    {
        var package = EnginePackage.ForThisMachine();
        var adjust = OldGlibc.NeedsAdjusting();
        var folder = Path.Combine(
            cache, $"engine-{EnginePackage.Version}-{package.Platform}{(adjust ? "-adjusted" : "")}");
        var library = Path.Combine(folder, EnginePackage.LibraryName);
        var checksum = library + ".sha256";
        try
        {
            if (File.Exists(checksum)
                && File.Exists(library)
                && File.ReadAllText(checksum) == Sha256(File.ReadAllBytes(library)))
            {
                return library;
            }

            progress.Say(
                File.Exists(checksum)
                    ? "The cached engine is damaged; fetching it again."
                    : $"Fetching the embedded engine, once: {package.Name}");
            var bytes = Unpack(await DownloadAsync(package, progress, token));
            if (adjust)
            {
                OldGlibc.Adjust(bytes);
            }

            // Two runs may do this at once. Both write the same bytes, and each file appears whole.
            Directory.CreateDirectory(folder);
            AtomicFile.Write(library, bytes);
            AtomicFile.Write(checksum, Sha256(bytes));
            return library;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ServerException(
                $"the embedded engine can't be cached. {error.Message} Set SCHEMABENCH_CACHE to a writable folder.");
        }
    }

    private static async Task<byte[]> DownloadAsync(EnginePackage package, Progress progress, CancellationToken token)
    {
        var npm = Executables.Find("npm") ?? throw new ServerException("no npm on PATH to fetch the embedded engine.");
        for (var attempt = 1; attempt <= Attempts; attempt++)
        {
            // A cache of its own, so that a second attempt can't be served the same damaged file.
            using var folder = DataFolder.Temporary();
            var start = new ProcessStartInfo(npm, ["pack", package.Name, "--cache", "npm-cache", "--fetch-retries=1"])
            {
                WorkingDirectory = folder.Path,
                Environment = { ["NODE_DISABLE_COMPILE_CACHE"] = "1" },
            };
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(token);
            deadline.CancelAfter(DownloadTimeout);
            try
            {
                var (exitCode, _, errors) = await Executables.RunAsync(start, deadline.Token);
                if (exitCode != 0)
                {
                    throw new ServerException(
                        $"npm could not fetch the embedded engine. {errors.Trim().Split('\n')[0]}");
                }
            }
            catch (OperationCanceledException) when (!token.IsCancellationRequested)
            {
                throw new ServerException("npm took too long to fetch the embedded engine.");
            }

            var tarball = Directory.GetFiles(folder.Path, "*.tgz").Select(File.ReadAllBytes).FirstOrDefault([]);
            if (Convert.ToBase64String(SHA512.HashData(tarball)) == package.Sha512)
            {
                return tarball;
            }

            progress.Say("The engine's download has the wrong hash and was refused.");
        }

        throw new ServerException("the embedded engine's download is damaged. Check npm's registry setting.");
    }

    private static byte[] Unpack(byte[] tarball)
    {
        using var archive = new TarReader(new GZipStream(new MemoryStream(tarball), CompressionMode.Decompress));
        while (archive.GetNextEntry() is { } entry)
        {
            if (entry.Name == $"package/{EnginePackage.LibraryName}")
            {
                var bytes = new byte[entry.Length];
                entry.DataStream!.ReadExactly(bytes);
                return bytes;
            }
        }

        throw new ServerException("the embedded engine's package holds no library.");
    }

    private static string Sha256(byte[] bytes) => Convert.ToHexString(SHA256.HashData(bytes));
}
