using System.Buffers.Binary;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Builds binary values from the many forms in which shells and GUIs print them.</summary>
internal static class BinaryConstructors
{
    /// <summary>Null if it is none of them.</summary>
    public static BsonValue? Build(string name, BsonValue[] arguments) => (name, arguments) switch
    {
        ("UUID", [BsonString text]) => Uuid(text, GuidRepresentation.Standard),

        // Old drivers each had their own order of bytes. NUUID and LUUID are Robo 3T's names.
        ("CSUUID" or "NUUID", [BsonString text]) => Uuid(text, GuidRepresentation.CSharpLegacy),
        ("JUUID", [BsonString text]) => Uuid(text, GuidRepresentation.JavaLegacy),
        ("PYUUID" or "LUUID", [BsonString text]) => Uuid(text, GuidRepresentation.PythonLegacy),
        ("LegacyCSharpUUID", _) => Build("CSUUID", arguments),
        ("LegacyJavaUUID", _) => Build("JUUID", arguments),
        ("LegacyPythonUUID", _) => Build("PYUUID", arguments),
        ("MD5", [BsonString hex]) => Binary(Convert.FromHexString(hex.Value), (int)BsonBinarySubType.MD5),
        ("BinData", [var type, BsonString data]) => Binary(Convert.FromBase64String(data.Value), type),
        ("HexData", [var type, BsonString data]) => Binary(Convert.FromHexString(data.Value), type),
        ("Binary.createFromBase64", [BsonString data, .. var type]) =>
            Binary(Convert.FromBase64String(data.Value), type.FirstOrDefault(0)),
        ("Binary.createFromHexString", [BsonString data, .. var type]) =>
            Binary(Convert.FromHexString(data.Value), type.FirstOrDefault(0)),

        // Early mongosh prints Binary(Buffer.from("00ff", "hex"), 0).
        ("Buffer.from", [BsonString data, BsonString { Value: "hex" }]) => Convert.FromHexString(data.Value),
        ("Binary", [BsonBinaryData data, .. var type]) => Binary(data.Bytes, type.FirstOrDefault(0)),

        // A vector starts with its type of item and its count of unused bits.
        ("Int8Array", [BsonArray items]) => items.Select(item => (byte)checked((sbyte)item.AsInt32)).ToArray(),
        ("Uint8Array", [BsonArray items]) => items.Select(item => checked((byte)item.AsInt32)).ToArray(),
        ("Float32Array", [BsonArray items]) => items.SelectMany(Float32).ToArray(),
        ("Binary.fromInt8Array", [BsonBinaryData data]) => Vector([0x03, 0, .. data.Bytes]),
        ("Binary.fromFloat32Array", [BsonBinaryData data]) => Vector([0x27, 0, .. data.Bytes]),
        ("Binary.fromPackedBits", [BsonBinaryData data, .. var unused]) =>
            Vector([0x10, checked((byte)unused.FirstOrDefault(0).AsInt32), .. data.Bytes]),
        _ => null,
    };

    private static BsonBinaryData Uuid(BsonString text, GuidRepresentation order) => new(Guid.Parse(text.Value), order);

    private static BsonBinaryData Binary(byte[] bytes, BsonValue type) =>
        new(bytes, (BsonBinarySubType)checked((byte)type.ToInt64()));

    private static BsonBinaryData Vector(byte[] bytes) => new(bytes, BsonBinarySubType.Vector);

    private static byte[] Float32(BsonValue number)
    {
        var bytes = new byte[sizeof(float)];
        BinaryPrimitives.WriteSingleLittleEndian(bytes, (float)number.ToDouble());
        return bytes;
    }
}
