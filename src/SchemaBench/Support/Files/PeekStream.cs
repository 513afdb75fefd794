namespace SchemaBench;

/// <summary>A forward-only stream whose start can be looked at first, also when it is a pipe.</summary>
internal sealed class PeekStream : Stream
{
    private const int HeadBytes = 64 * 1024;
    private readonly Stream inner;
    private readonly byte[] head;
    private int taken;

    public PeekStream(Stream inner)
    {
        this.inner = inner;
        var buffer = new byte[HeadBytes];
        head = buffer[..inner.ReadAtLeast(buffer, HeadBytes, throwOnEndOfStream: false)];
    }

    public ReadOnlySpan<byte> Head => head;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (taken == head.Length)
        {
            return inner.Read(buffer);
        }

        var count = Math.Min(buffer.Length, head.Length - taken);
        head.AsSpan(taken, count).CopyTo(buffer);
        taken += count;
        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
