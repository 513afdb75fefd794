using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>
/// A script's <c>client</c>, or its <c>db.getMongo()</c>. It starts sessions, and leads to no database but the
/// script's own.
/// </summary>
internal sealed class ScriptClient : ObjectInstance
{
    /// <summary>The methods of clients and sessions that take a database's name.</summary>
    public static readonly string[] DatabaseMethods = ["db", "getDB", "getDatabase"];

    private static readonly string[] Methods =
    [
        "startSession", "withSession", "db", "getDB", "setReadPref", "setReadConcern", "setWriteConcern", "connect",
        "close",
    ];

    private readonly ScriptShell shell;

    /// <summary>Null where this is itself the Node.js driver's client.</summary>
    private readonly ScriptClient? node;

    public ScriptClient(ScriptShell shell, ScriptClient? node = null)
        : base(shell.Engine) =>
        (this.shell, this.node, Defaults, SeenTimes) = (shell, node, node?.Defaults ?? [], node?.SeenTimes ?? []);

    /// <summary>The same client, whose sessions' methods give results and not promises.</summary>
    public ScriptClient AsMongosh => node is null ? field ??= new(shell, this) : this;

    /// <summary>The concerns and the read preference that the script has set for all of its commands.</summary>
    public BsonDocument Defaults { get; }

    /// <summary>The cluster and operation times that the script has read from its sessions.</summary>
    public HashSet<BsonValue> SeenTimes { get; }

    public static string OtherDatabase(string name) =>
        $"The database '{name}' is not allowed: a study stays in its design's own database. "
        + "Write db.getName() in place of the name.";

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var name = property.IsSymbol() ? "then" : property.ToString();
        return name switch
        {
            "then" => Undefined,
            "startSession" => shell.Function(name, arguments => StartSession(arguments.At(0))),
            "withSession" => shell.Method(name, isNode: true, WithSession),
            "db" or "getDB" => shell.Function(name, arguments => Database(name, arguments, session: null)),
            "setReadPref" => Setter(name, "readPreference", "mode", "tags"),
            "setReadConcern" => Setter(name, "readConcern", "level"),
            "setWriteConcern" => Setter(name, "writeConcern", "w", "wtimeout", "j"),

            // The connections are the tool's, and outlast the request.
            "connect" or "close" => shell.Method(name, isNode: node is null, _ => name == "close" ? Undefined : this),
            _ => throw new ScriptStopException(Names.Unknown("method of the client", name, Methods)),
        };
    }

    /// <summary>For one of <see cref="DatabaseMethods"/>.</summary>
    public ScriptDatabase Database(string method, JsValue[] arguments, ScriptSession? session)
    {
        var given = arguments.At(0);
        var name = given is JsUndefined or JsNull ? ScriptDatabase.Name : TypeConverter.ToString(given);
        var scope = new ScriptScope(node ?? this, session).With(shell.Options(method, arguments.At(1), Concerns.All));
        return name == ScriptDatabase.Name ? new(shell, scope) : throw new ScriptStopException(OtherDatabase(name));
    }

    private ScriptSession StartSession(JsValue options) => new(shell, this, options, isNode: node is null);

    private JsValue WithSession(JsValue[] arguments)
    {
        var (options, callback) = arguments is [var given, var last] ? (given, last) : (Undefined, arguments.At(0));
        var session = StartSession(options);
        return Callbacks.Run(
            shell,
            () => Callbacks.Of("withSession", callback).Call(session),
            returned: result =>
            {
                session.End();
                return result;
            },
            threw: error =>
            {
                session.End();
                throw error;
            });
    }

    /// <summary>A method of mongosh, which takes the option as a document or its fields one by one.</summary>
    private JsValue Setter(string method, string option, params string[] fields) => shell.Function(method, arguments =>
    {
        BsonValue[] values = [.. arguments.Select(shell.Values.ToAnswer)];
        Defaults[option] = values is [BsonDocument whole]
            ? whole
            : new BsonDocument(fields.Zip(values, (name, value) => new BsonElement(name, value)));
        Concerns.Check(Defaults);
        return Undefined;
    });
}
