using System.Buffers;
using System.Buffers.Binary;
using System.Reflection;
using System.Text;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using MongoDB.Bson.Serialization.Serializers;

namespace SchemaBench;

/// <summary>
/// Encodes a class of plain values into the bytes that the driver would, without its boxing and state machine.
/// That work would double the client's processor time while seeding, and take it from the server.
/// </summary>
internal sealed class FlatEncoder<TDocument>
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Action<TDocument>?[] fields;

    private FlatEncoder(BsonClassMap map) =>
        fields = [.. map.AllMemberMaps.OrderBy(member => member != map.IdMemberMap).Select(FieldWriter)];

    /// <summary>Null unless the type is sealed, and all of its members are plain properties stored as usual.</summary>
    public static FlatEncoder<TDocument>? TryCreate()
    {
        if (typeof(TDocument) is not { IsSealed: true, IsClass: true }
            || BsonSerializer.LookupSerializer<TDocument>() is not BsonClassMapSerializer<TDocument>)
        {
            return null;
        }

        var map = BsonClassMap.LookupClassMap(typeof(TDocument));
        var encoder = new FlatEncoder<TDocument>(map);
        return map.DiscriminatorIsRequired || map.HasRootClass || encoder.fields.Contains(null) ? null : encoder;
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlyMemory<byte> Encode(TDocument document)
    {
        buffer.ResetWrittenCount();
        Take(4);
        foreach (var write in fields)
        {
            write!(document);
        }

        Take(1)[0] = 0;
        var bytes = System.Runtime.InteropServices.MemoryMarshal.AsMemory(buffer.WrittenMemory);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.Span, bytes.Length);
        return bytes;
    }

    private Action<TDocument>? FieldWriter(BsonMemberMap member)
    {
        if (member is not { MemberInfo: PropertyInfo { GetMethod: { } getter }, ShouldSerializeMethod: null }
            || member.IgnoreIfDefault || member.IgnoreIfNull)
        {
            return null;
        }

        Action<TDocument> Writer<TValue>(Action<byte[], TValue> write)
        {
            var name = Encoding.UTF8.GetBytes(member.ElementName + "\0");
            var get = getter.CreateDelegate<Func<TDocument, TValue>>();
            return document => write(name, get(document));
        }

        return member.GetSerializer() switch
        {
            StringSerializer { Representation: BsonType.String } => Writer<string?>(WriteString),
            Int32Serializer { Representation: BsonType.Int32 } => Writer<int>((name, value) =>
                BinaryPrimitives.WriteInt32LittleEndian(Element(BsonType.Int32, name, 4), value)),
            Int64Serializer { Representation: BsonType.Int64 } => Writer<long>((name, value) =>
                BinaryPrimitives.WriteInt64LittleEndian(Element(BsonType.Int64, name, 8), value)),
            DoubleSerializer { Representation: BsonType.Double } => Writer<double>((name, value) =>
                BinaryPrimitives.WriteDoubleLittleEndian(Element(BsonType.Double, name, 8), value)),
            DateTimeSerializer { Representation: BsonType.DateTime, DateOnly: false } => Writer<DateTime>(WriteTime),
            _ => null,
        };
    }

    private void WriteTime(byte[] name, DateTime time) => BinaryPrimitives.WriteInt64LittleEndian(
        Element(BsonType.DateTime, name, 8), BsonUtils.ToMillisecondsSinceEpoch(time));

    private void WriteString(byte[] name, string? text)
    {
        if (text is null)
        {
            Element(BsonType.Null, name, 0);
            return;
        }

        var length = Encoding.UTF8.GetByteCount(text) + 1;
        var value = Element(BsonType.String, name, 4 + length);
        BinaryPrimitives.WriteInt32LittleEndian(value, length);
        Encoding.UTF8.GetBytes(text, value[4..]);
        value[^1] = 0;
    }

    /// <summary>Writes an element's type and name, and returns the room for its value.</summary>
    private Span<byte> Element(BsonType type, byte[] name, int valueBytes)
    {
        var element = Take(1 + name.Length + valueBytes);
        element[0] = (byte)type;
        name.CopyTo(element[1..]);
        return element[(1 + name.Length)..];
    }

    private Span<byte> Take(int count)
    {
        var room = buffer.GetSpan(count)[..count];
        buffer.Advance(count);
        return room;
    }
}
