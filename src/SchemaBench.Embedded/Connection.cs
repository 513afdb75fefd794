using System.Buffers.Binary;

namespace SchemaBench.Embedded;

/// <summary>Speaks MongoDB's wire protocol with one driver connection.</summary>
internal sealed class Connection(Stream stream, Commands commands, nint session)
{
    /// <summary>Lower than mongod's limit, as a message becomes one BSON document on its way to the engine.</summary>
    public const int MaxMessageBytes = (16 * 1024 * 1024) + (16 * 1024);

    private const int HeaderBytes = 16;
    private const int OpReply = 1;
    private const int OpQuery = 2004;
    private const int OpMsg = 2013;
    private const int ChecksumPresent = 1;
    private const int MoreToCome = 2;

    private byte[] buffer = new byte[16 * 1024];

    public void Serve()
    {
        using var command = new MemoryStream();
        using var reply = new MemoryStream();
        Span<byte> header = stackalloc byte[HeaderBytes];
        while (stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false) == HeaderBytes)
        {
            var body = ReadBody(RawBson.Int32(header));
            var requestId = RawBson.Int32(header[4..]);
            var flags = RawBson.Int32(body);
            switch (RawBson.Int32(header[12..]))
            {
                // Drivers send only their handshake this way.
                case OpQuery:
                    StartReply(reply, requestId, OpReply, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0]);
                    reply.Write(commands.Hello);
                    Send(reply);
                    break;

                case OpMsg:
                    var sections = RawBson.Slice(body, 4, body.Length - ((flags & ChecksumPresent) == 0 ? 4 : 8));
                    var database = Sections.Fold(sections, command);
                    StartReply(reply, requestId, OpMsg, [0, 0, 0, 0, 0]);
                    commands.Run(session, database, command.GetBuffer().AsSpan(0, (int)command.Length), reply);
                    if ((flags & MoreToCome) == 0)
                    {
                        Send(reply);
                    }

                    break;

                default:
                    throw new InvalidDataException("Unknown operation code.");
            }
        }
    }

    private ReadOnlySpan<byte> ReadBody(int messageBytes)
    {
        if (messageBytes is < HeaderBytes or > MaxMessageBytes)
        {
            throw new InvalidDataException("The message's length is out of range.");
        }

        var length = messageBytes - HeaderBytes;
        if (buffer.Length < length)
        {
            buffer = GC.AllocateUninitializedArray<byte>(Math.Min(length * 2, MaxMessageBytes));
        }

        stream.ReadExactly(buffer, 0, length);
        return buffer.AsSpan(0, length);
    }

    private static void StartReply(MemoryStream reply, int requestId, int opCode, ReadOnlySpan<byte> preamble)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        BinaryPrimitives.WriteInt32LittleEndian(header[8..], requestId);
        BinaryPrimitives.WriteInt32LittleEndian(header[12..], opCode);
        reply.SetLength(0);
        reply.Write(header);
        reply.Write(preamble);
    }

    private void Send(MemoryStream reply)
    {
        RawBson.PatchLength(reply, 0);
        stream.Write(reply.GetBuffer(), 0, (int)reply.Length);
    }
}
