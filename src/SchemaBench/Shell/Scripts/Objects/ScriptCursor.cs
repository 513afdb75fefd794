using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A cursor in a script. It is sent when it is first read, and then fetched batch by batch.</summary>
internal sealed class ScriptCursor(ScriptShell shell, MongoCommand command, ScriptScope scope, bool isNode)
    : ObjectInstance(shell.Engine)
{
    private readonly Queue<BsonDocument> rows = new();
    private readonly List<JsValue> maps = [];
    private Func<IEnumerable<BsonDocument>?>? fetch;
    private long received;

    /// <summary>The methods that read it, or that only a script has a use for.</summary>
    public static string[] Methods { get; } =
    [
        "toArray", "forEach", "map", "hasNext", "next", "tryNext", "count", "size", "itcount", "close",
        "isExhausted", "noCursorTimeout",
    ];

    public MongoCommand Command { get; private set; } = command;

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        if (property.IsSymbol())
        {
            return property == GlobalSymbolRegistry.Iterator ? shell.Function("iterator", _ => Iterator()) : Undefined;
        }

        var name = property.ToString();
        JsValue Reading(Func<JsValue[], JsValue> body) => shell.Method(name, isNode, body);
        JsValue Chained(Action<JsValue[]> change) => shell.Function(name, arguments =>
        {
            change(arguments);
            return this;
        });

        return name switch
        {
            "then" => Undefined,
            "toArray" => Reading(_ => ToArray()),
            "forEach" => Reading(arguments => ForEach(arguments.At(0))),
            "hasNext" => Reading(_ => HasNext()),
            "isExhausted" => Reading(_ => fetch is not null && !HasNext()),
            "next" or "tryNext" => Reading(_ => HasNext() ? Next() : Null),
            "itcount" => Reading(_ => All().Count()),
            "count" or "size" => Reading(_ => Count()),
            "close" => Reading(_ => Close()),
            "map" => Chained(arguments => maps.Add(arguments.At(0))),
            "noCursorTimeout" => Chained(_ => { }),
            _ => ShellMethods.Continues(Command, name)
                ? Chained(arguments => Continue(name, arguments))
                : throw new ScriptStopException(
                    $"A cursor has no '{name}'. Call toArray() first, to get its rows as an array."),
        };
    }

    /// <summary>Runs it to its end for no result, unless it has been sent already.</summary>
    public JsValue Show() => fetch is null && maps.Count == 0 ? SendWhole(_ => Undefined) : ToArray();

    /// <summary>The rows that are left. If the script has no part in them, they never become its values.</summary>
    public BsonValue Rest()
    {
        BsonValue? whole = null;
        if (fetch is not null || maps.Count > 0)
        {
            return shell.Values.ToAnswer(ToArray());
        }

        SendWhole(reply => (whole = reply).IsBsonArray);
        return whole ?? throw new ResultNeededException();
    }

    private JsValue ToArray() => fetch is null && maps.Count == 0
        ? SendWhole(reply => shell.Values.FromBson(reply as BsonArray ?? [], isNode))
        : new JsArray(shell.Engine, [.. All()]);

    private JsValue SendWhole(Func<BsonValue, JsValue> result)
    {
        Close();
        return shell.Send([shell.Admit(Command)], scope, result);
    }

    private JsValue Close()
    {
        rows.Clear();
        fetch = () => null;
        return Undefined;
    }

    private void Continue(string method, JsValue[] arguments)
    {
        // The Node.js driver also takes a sort as a field and a direction.
        BsonValue[] values = [.. arguments.Select(shell.Values.ToBson)];
        values = (method, values) is ("sort", [BsonString field, .. var direction])
            ? [new BsonDocument(field.Value, direction is [var way] && (way == -1 || way == "desc") ? -1 : 1)]
            : values;
        Command = fetch is null
            ? ShellMethods.Continue(Command, new(method, values, at: null, takesAnyOption: false))
            : throw new ScriptStopException($"{method}() can't change a cursor that has been read.");
    }

    private JsValue Count() => Command.Kind == CommandKind.Find
        ? shell.Send([shell.Admit(ShellMethods.CountOf(Command))], scope, count => count.ToDouble())
        : throw new ScriptStopException("An aggregation's cursor can't be counted. Use itcount() or a $count stage.");

    private JsValue ForEach(JsValue callback)
    {
        while (HasNext() && callback.Call(Next()) != JsBoolean.False) { }

        return Undefined;
    }

    private IEnumerable<JsValue> All()
    {
        while (HasNext())
        {
            yield return Next();
        }
    }

    private bool HasNext()
    {
        if (fetch is null)
        {
            shell.Limits.CountCommand();
            fetch = shell.Run.Open(scope.AddConcerns(shell.Admit(Command)), scope.Session?.HandleFor(Command));
        }

        while (rows.Count == 0 && fetch() is { } batch)
        {
            foreach (var row in batch)
            {
                rows.Enqueue(row);
            }

            shell.Limits.CountRows(rows.Count, received += rows.Count);
        }

        return rows.Count > 0;
    }

    private JsValue Next() =>
        maps.Aggregate(shell.Values.FromBson(rows.Dequeue(), isNode), (row, map) => map.Call(row));

    private JsObject Iterator()
    {
        var iterator = new JsObject(shell.Engine);
        iterator.Set("next", shell.Function("next", _ =>
        {
            var (step, hasNext) = (new JsObject(shell.Engine), HasNext());
            step.Set("done", !hasNext);
            step.Set("value", hasNext ? Next() : Undefined);
            return step;
        }));
        return iterator;
    }
}
