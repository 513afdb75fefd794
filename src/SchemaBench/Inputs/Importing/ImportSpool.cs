using System.Buffers.Binary;

namespace SchemaBench.Inputs;

/// <summary>BSON documents in a nameless temporary file: written once, then read by any number of readers.</summary>
internal sealed class ImportSpool : IDisposable
{
    private const int BufferBytes = 1 << 20;
    private readonly FileStream file;

    public ImportSpool()
    {
        var path = Path.Combine(Path.GetTempPath(), $"schemabench-import-{Guid.NewGuid():N}");
        file = new FileStream(
            path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, BufferBytes, FileOptions.DeleteOnClose);

        // It lives on through its handle, and so is gone however this process ends.
        File.Delete(path);
    }

    public long Count { get; private set; }

    public void Add(byte[] document)
    {
        file.Write(document);
        Count++;
    }

    /// <summary>Call it after the last <see cref="Add"/>.</summary>
    public void Flush() => file.Flush();

    public IEnumerable<byte[]> Documents()
    {
        // Several designs read at once, so each reader has its own place and buffer.
        var (buffer, start, filled, position) = (new byte[BufferBytes], 0, 0, 0L);
        for (long read = 0; read < Count;)
        {
            var length = filled - start >= 4 ? BinaryPrimitives.ReadInt32LittleEndian(buffer.AsSpan(start)) : 4;
            if (length > filled - start)
            {
                position += start;
                buffer = length > buffer.Length ? new byte[length] : buffer;
                (start, filled) = (0, RandomAccess.Read(file.SafeFileHandle, buffer, position));
                continue;
            }

            yield return buffer[start..(start + length)];
            start += length;
            read++;
        }
    }

    public void Dispose() => file.Dispose();
}
