using System.IO.Compression;
using System.Text;

namespace SchemaBench;

/// <summary>
/// The one place where users' files are opened: gzipped or not, in any Unicode encoding, marked or not.
/// </summary>
internal static class TextFile
{
    public const string StandardInput = "-";
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    static TextFile()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // Otherwise a gzip file that was cut short reads like a shorter file.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
    }

    /// <summary>What Western Windows programs save when they don't save Unicode.</summary>
    public static Encoding Windows1252 => Encoding.GetEncoding(1252);

    public static Encoding? FindEncoding(string name)
    {
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The file's bytes, unzipped, with the first few available to look at.</summary>
    public static PeekStream OpenBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Name a file.");
        }

        if (path != StandardInput && !File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file.");
        }

        var stream = new PeekStream(path == StandardInput
            ? Console.OpenStandardInput()
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan));
        return stream.Head is [0x1F, 0x8B, ..]
            ? new PeekStream(new GZipStream(stream, CompressionMode.Decompress))
            : stream;
    }

    /// <summary>The file as UTF-8, whichever Unicode encoding it has. A byte-order mark may still lead it.</summary>
    public static PeekStream OpenUtf8(string path)
    {
        var stream = OpenBytes(path);
        return WideEncoding(stream.Head) is { } wide
            ? new PeekStream(Encoding.CreateTranscodingStream(stream, wide, StrictUtf8))
            : stream;
    }

    /// <summary>
    /// Reading throws <see cref="DecoderFallbackException"/> at a byte that the encoding doesn't have.
    /// </summary>
    public static StreamReader OpenText(string path, Encoding? declared = null)
    {
        var stream = OpenBytes(path);
        var encoding = WideEncoding(stream.Head) ?? declared ?? new UTF8Encoding(true, throwOnInvalidBytes: true);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, 64 * 1024);
    }

    /// <summary>
    /// A whole file. What isn't Unicode is read as Windows-1252, and <paramref name="guessed"/> is told.
    /// </summary>
    public static string ReadAll(string path, int mostMegabytes, Action<string>? guessed = null)
    {
        try
        {
            using var stream = OpenUtf8(path);
            return ReadAll(stream, path, mostMegabytes, guessed);
        }
        catch (InvalidDataException)
        {
            throw DamagedArchive(path);
        }
    }

    /// <summary>The same, from a stream of <see cref="OpenUtf8"/>.</summary>
    public static string ReadAll(Stream stream, string path, int mostMegabytes, Action<string>? guessed = null)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[64 * 1024];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            bytes.Write(buffer, 0, read);
            if (bytes.Length > mostMegabytes * 1024L * 1024)
            {
                throw new InputException(
                    $"{path} is larger than the limit of {mostMegabytes} MB for this kind of file.");
            }
        }

        var content = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        if (System.Text.Unicode.Utf8.IsValid(content))
        {
            // 0x1A ends the files of some old Windows programs.
            return Encoding.UTF8.GetString(content).TrimStart('\uFEFF').TrimEnd('\u001A');
        }

        guessed?.Invoke(NotUtf8(path));
        return Windows1252.GetString(content);
    }

    public static string NotUtf8(string path) =>
        $"{path} is not UTF-8, so it was read as Windows-1252. If that garbles it, save it as UTF-8.";

    public static InputException DamagedArchive(string path) =>
        new($"{path} is a damaged gzip file. Get a fresh copy.");

    /// <summary>UTF-16 or UTF-32, by the byte-order mark or else by the zero bytes beside ASCII text.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
