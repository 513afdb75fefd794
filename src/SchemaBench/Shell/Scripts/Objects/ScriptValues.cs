using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Turns BSON into a script's values, and back.</summary>
internal sealed class ScriptValues(ScriptShell shell, ShellScript script)
{
    private const long LargestSafeInteger = (1L << 53) - 1;

    /// <summary>
    /// What JavaScript's numbers and strings can't hold: that 5 was a double, or that "$a" is a parameter's text. It
    /// goes by the identity of the interpreter's objects, so it lasts until the script computes a new value.
    /// </summary>
    private readonly Dictionary<JsValue, BsonValue> origins = new(ReferenceEqualityComparer.Instance);

    /// <summary>The parameters' strings that start with <c>$</c>, each under itself.</summary>
    private BsonDocument texts = [];

    private bool sawText;

    /// <summary>Forgets the last request, and gives this one's <c>params</c>.</summary>
    public JsValue Start(BsonDocument parameters)
    {
        origins.Clear();
        (texts, sawText) = ([], false);
        return FromBson(parameters, longsAreNumbers: true, isParameter: true);
    }

    /// <param name="value">From the server or a request.</param>
    /// <param name="longsAreNumbers">As with the Node.js driver, where they fit. mongosh keeps them as Long.</param>
    /// <param name="isParameter">Whether its strings must stay text in an expression.</param>
    public JsValue FromBson(BsonValue value, bool longsAreNumbers, bool isParameter = false)
    {
        JsValue Inner(BsonValue part) => FromBson(part, longsAreNumbers, isParameter);

        return value switch
        {
            BsonString { Value: ['$', ..] text } when isParameter && !text.Contains('\0') => Text(text),
            BsonString text => text.Value,
            BsonInt32 number => number.Value,
            BsonDouble number when !double.IsInteger(number.Value) => number.Value,
            BsonDouble or BsonInt64 { Value: >= -LargestSafeInteger and <= LargestSafeInteger }
                when value.IsDouble || longsAreNumbers => Remember(new JsNumber(value.ToDouble()), value),
            BsonBoolean flag => flag.Value,
            BsonNull or BsonUndefined => JsValue.Null,
            BsonDateTime { MillisecondsSinceEpoch: >= -8_640_000_000_000_000 and <= 8_640_000_000_000_000 } time =>
                new JsDate(shell.Engine, time.MillisecondsSinceEpoch),
            BsonArray array => new JsArray(shell.Engine, [.. array.Select(Inner)]),
            BsonDocument document => JsObject.CreateFromEntries(
                shell.Engine, document.Select(field => KeyValuePair.Create(field.Name, Inner(field.Value)))),
            _ => shell.Types.Wrap(value),
        };
    }

    /// <summary>For a command, which <see cref="WithParametersAsText"/> must then finish.</summary>
    public BsonValue ToBson(JsValue value) => ToBson(value, depth: 0, isCommand: true);

    /// <summary>For options, one of which is no BSON value.</summary>
    public BsonValue ToBsonWithout(ObjectInstance options, string name) =>
        Document(Fields(options).Where(field => field.Name != name), ToBson);

    public BsonValue ToAnswer(JsValue value) => ToBson(value, depth: 0, isCommand: false);

    /// <summary>Puts the parameters' text in, under <c>$literal</c> where it would be taken for a path.</summary>
    public MongoCommand WithParametersAsText(MongoCommand command) =>
        sawText ? new CommandTemplate(command).Bind(texts) : command;

    private JsValue Text(string text)
    {
        texts[text] = text;
        return Remember(new JsString(text), Placeholder.For(text));
    }

    private JsValue Remember(JsValue value, BsonValue origin)
    {
        origins[value] = origin;
        return value;
    }

    private BsonValue ToBson(JsValue value, int depth, bool isCommand)
    {
        shell.Limits.Check();
        if (depth > ShellReader.MaxDepth)
        {
            throw new ScriptStopException($"{ShellReader.TooDeep} Does a value contain itself?");
        }

        BsonValue Inner(JsValue part) => ToBson(part, depth + 1, isCommand);

        return value switch
        {
            JsString text => String(text, isCommand),
            JsNumber number => origins.GetValueOrDefault(number) ?? Number(number.AsNumber()),
            JsBoolean => value.AsBoolean(),
            JsNull or JsUndefined => BsonNull.Value,
            JsBigInt => ShellConstructors.Build(new Acornima.Ast.Identifier("Long"), [value.ToString()]),
            JsDate { DateValue: double.NaN } => throw new ScriptStopException("This date is invalid."),
            JsDate time => new BsonDateTime((long)time.DateValue),
            JsRegExp regex => new BsonRegularExpression(regex.Source, string.Concat(regex.Flags.Intersect("imsu"))),
            TypedValue typed => typed.Value,
            JsArray array => new BsonArray(array.Select(Inner)),

            // The old shell's map() gave an array, and scripts still pass it to $in.
            ScriptCursor cursor => cursor.Rest(),
            PlannedResult => throw new ResultNeededException(),
            Function => TypeConverter.ToString(value),
            JsMap map => Document(map.Select(entry => (entry.Key, entry.Value)), Inner),
            JsSet => throw new ScriptStopException("A Set is no BSON value. Write [...set] to make it an array."),
            ScriptSession => throw new ScriptStopException("A session goes among a method's options, as { session }."),
            ScriptClient or ScriptDatabase or ScriptCollection or JsSymbol =>
                throw new ScriptStopException("This is no BSON value."),
            _ when value.IsPromise() => throw new ScriptStopException("This is a promise. Put await before the call."),
            _ => Document(Fields(value.AsObject()), Inner),
        };
    }

    /// <summary>A copy of a parameter's text counts as that too, unless the script itself spells it.</summary>
    private BsonValue String(JsString value, bool isCommand)
    {
        var text = value.ToString();
        var isParameter = isCommand
            && texts.Contains(text)
            && (origins.ContainsKey(value) || !script.Text.Contains(text, StringComparison.Ordinal));
        sawText |= isParameter;
        return isParameter ? Placeholder.For(text) : text;
    }

    /// <summary>As mongosh types it: a whole number is an int if it fits, and all else is a double.</summary>
    private static BsonValue Number(double number) =>
        number == (int)number && (number != 0 || double.IsPositive(number))
            ? new BsonInt32((int)number)
            : new BsonDouble(number);

    private static IEnumerable<(JsValue Name, JsValue Value)> Fields(ObjectInstance value) =>
        from name in value.GetOwnPropertyKeys(Types.String)
        where value.GetOwnProperty(name).Enumerable
        select (name, value.Get(name));

    private static BsonValue Document(IEnumerable<(JsValue Name, JsValue Value)> fields, Func<JsValue, BsonValue> read)
    {
        var document = new BsonDocument();
        foreach (var (name, value) in fields)
        {
            document[TypeConverter.ToString(name)] = read(value);
        }

        return ExtendedJson.Unwrap(document) ?? document;
    }
}
