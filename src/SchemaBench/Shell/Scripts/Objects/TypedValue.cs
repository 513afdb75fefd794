using System.Globalization;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>A BSON value that JavaScript has no type for, such as an ObjectId or a Long.</summary>
internal sealed class TypedValue(ScriptShell shell, BsonValue value) : ObjectInstance(shell.Engine)
{
    public BsonValue Value => value;

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var name = property.IsSymbol() ? "" : property.ToString();
        JsValue Giving(JsValue result) => shell.Function(name, _ => result);
        JsValue Taking(Func<BsonValue, JsValue> body) =>
            shell.Function(name, arguments => body(shell.Values.ToAnswer(arguments.At(0))));
        JsValue Long(Func<long, long, long> sum) =>
            Taking(other => shell.Types.Wrap(sum(value.ToInt64(), other.ToInt64())));

        return (name, value) switch
        {
            ("toString" or "toJSON" or "toHexString", _) => Giving(Text()),
            ("toNumber", BsonInt64) or ("valueOf", BsonInt32 or BsonDouble) => Giving(value.ToDouble()),

            // As in mongosh, the others then count as their text: Long(1) * 2 is 2, but Long(1) + 2 is "12".
            ("valueOf", _) => Giving(this),
            ("equals" or "eq", _) => Taking(other => value.CompareTo(other) == 0 || other == Text()),
            ("str", BsonObjectId) => Text(),
            ("getTimestamp", BsonObjectId id) => Giving(new JsDate(shell.Engine, (uint)id.Value.Timestamp * 1000L)),
            ("value", BsonInt32 or BsonDouble) => value.ToDouble(),
            ("add", BsonInt64) => Long((a, b) => a + b),
            ("subtract", BsonInt64) => Long((a, b) => a - b),
            ("multiply", BsonInt64) => Long((a, b) => a * b),
            ("compare", BsonInt64) => Taking(other => Math.Sign(value.CompareTo(other))),
            ("t", BsonTimestamp time) => (uint)time.Timestamp,
            ("i", BsonTimestamp time) => (uint)time.Increment,
            _ => base.Get(property, receiver),
        };
    }

    private string Text() => value switch
    {
        BsonBinaryData { SubType: BsonBinarySubType.UuidStandard, Bytes.Length: 16 } id => $"{id.ToGuid()}",
        BsonBinaryData binary => Convert.ToBase64String(binary.Bytes),
        BsonDouble number => number.Value.ToString(CultureInfo.InvariantCulture),
        _ => $"{value}",
    };
}
