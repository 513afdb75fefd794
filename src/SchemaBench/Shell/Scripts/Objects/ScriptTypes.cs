using System.Globalization;
using Acornima;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>The constructors of BSON's types in a script, each of which works with or without <c>new</c>.</summary>
internal sealed class ScriptTypes
{
    private readonly ScriptShell shell;
    private readonly Dictionary<BsonType, ObjectInstance> prototypes = [];

    public ScriptTypes(ScriptShell shell)
    {
        this.shell = shell;
        var constructorOf = shell.Engine.Evaluate("make => function (...values) { return make(...values); }");
        foreach (var (type, names) in ByType)
        {
            foreach (var name in names)
            {
                var constructor = constructorOf.Call(Maker(name)).AsObject();
                prototypes.TryAdd(type, constructor.Get("prototype").AsObject());
                constructor.Set("prototype", prototypes[type]);
                shell.Engine.SetValue(name, constructor);
            }
        }

        void AddStatic(string owner, string name, JsValue function) =>
            shell.Engine.GetValue(owner).AsObject().Set(name, function);

        AddStatic("ObjectId", "createFromHexString", Maker("ObjectId"));
        AddStatic("ObjectId", "createFromTime", shell.Function("createFromTime", arguments =>
            Wrap(ObjectId.Parse($"{(uint)arguments[0].AsNumber():x8}{0:x16}"))));
        AddStatic("Long", "fromNumber", Maker("Long"));
        AddStatic("Long", "fromString", Maker("Long"));
        AddStatic("Decimal128", "fromString", Maker("Decimal128"));
        AddStatic("Binary", "createFromBase64", Maker("Binary.createFromBase64"));
        AddStatic("Binary", "createFromHexString", Maker("Binary.createFromHexString"));
    }

    public static IEnumerable<string> Constructors => ByType.SelectMany(type => type.Names);

    private static (BsonType Type, string[] Names)[] ByType =>
    [
        (BsonType.ObjectId, ["ObjectId"]),
        (BsonType.DateTime, ["ISODate"]),
        (BsonType.Int64, ["Long", "NumberLong"]),
        (BsonType.Int32, ["Int32", "NumberInt"]),
        (BsonType.Double, ["Double"]),
        (BsonType.Decimal128, ["Decimal128", "NumberDecimal"]),
        (BsonType.Binary, ["Binary", "UUID", "BinData", "HexData"]),
        (BsonType.Timestamp, ["Timestamp"]),
        (BsonType.RegularExpression, ["BSONRegExp"]),
        (BsonType.MinKey, ["MinKey"]),
        (BsonType.MaxKey, ["MaxKey"]),
    ];

    public JsValue Wrap(BsonValue value) =>
        new TypedValue(shell, value) { Prototype = prototypes.GetValueOrDefault(value.BsonType) };

    private JsValue Maker(string name) => shell.Function(name, arguments =>
    {
        var value = (name, (BsonValue[])[.. arguments.Select(shell.Values.ToAnswer)]) switch
        {
            ("ObjectId", []) => shell.Run.Ids.Next(),
            ("ISODate", []) => new BsonDateTime(shell.Run.Now),
            ("UUID", []) => shell.Run.Random.NextUuid(),
            ("ObjectId" or "ISODate" or "UUID", [(BsonObjectId or BsonDateTime or BsonBinaryData) and var same]) =>
                same,

            // As mongosh does, it takes the digits that the number prints as.
            ("Decimal128" or "NumberDecimal", [BsonDouble number]) =>
                Decimal128.Parse(number.Value.ToString(CultureInfo.InvariantCulture)),
            var (_, values) => ShellConstructors.Build(new Parser().ParseExpression(name), values),
        };
        return value is BsonDateTime ? shell.Values.FromBson(value, longsAreNumbers: false) : Wrap(value);
    });
}
