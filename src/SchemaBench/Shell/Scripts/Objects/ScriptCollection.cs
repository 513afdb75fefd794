using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A collection in a script, or the start of a dotted name such as <c>db.logs.daily</c>.</summary>
/// <param name="shell">Its script's.</param>
/// <param name="name">Its name.</param>
/// <param name="scope">What its commands inherit.</param>
/// <param name="isNode">Whether it acts as the Node.js driver's, and not as mongosh's.</param>
internal sealed class ScriptCollection(ScriptShell shell, string name, ScriptScope scope, bool isNode)
    : ObjectInstance(shell.Engine)
{
    /// <summary>Whether a collection has this name, or one that goes on from it.</summary>
    public static bool Leads(ScriptShell shell, string name) =>
        shell.Run.Collections.Any(known => $"{known}.".StartsWith($"{name}.", StringComparison.Ordinal));

    public override JsValue Get(JsValue property, JsValue receiver) =>
        (property.IsSymbol() ? "then" : property.ToString()) switch
        {
            "then" => Undefined,
            var more when Leads(shell, $"{name}.{more}") =>
                new ScriptCollection(shell, $"{name}.{more}", scope, isNode),
            _ when !shell.Run.Collections.Contains(name) =>
                throw new ScriptStopException(Names.Unknown("collection", name, shell.Run.Collections)),
            "collectionName" => name,
            "getName" => shell.Function("getName", _ => name),
            ("find" or "aggregate") and var method => shell.Function(method, arguments => Open(method, arguments)),
            "bulkWrite" => shell.Method("bulkWrite", isNode, Bulk),
            var method when ShellMethods.CollectionMethods.Contains(method) =>
                shell.Method(method, isNode, arguments => Send(method, arguments)),
            var other => throw new ScriptStopException(ShellMethods.Unknown(other)),
        };

    /// <summary>The call without its option <c>session</c>, and the scope with that session.</summary>
    private (ShellCall Call, ScriptScope Scope) Call(string method, JsValue[] arguments)
    {
        // The driver takes a projection among the options, and mongosh before them.
        if (isNode && (method, arguments) is ("find" or "findOne", [var filter, var second]))
        {
            arguments = [filter, Null, second];
        }

        var at = ShellMethods.OptionsAt(method);
        var options = arguments.At(at) is ObjectInstance given && given.HasOwnProperty("session") ? given : null;
        var session = options?.Get("session") switch
        {
            null or JsUndefined or JsNull => scope.Session,
            ScriptSession own => own,
            _ => throw new ScriptStopException($"The session of {method}() must come from startSession()."),
        };
        var values = arguments.Select((argument, i) => i == at && options is not null
            ? shell.Values.ToBsonWithout(options, "session")
            : shell.Values.ToBson(argument));
        return (new(method, [.. values], at: null, takesAnyOption: false), scope with { Session = session });
    }

    private ScriptCursor Open(string method, JsValue[] arguments)
    {
        var (call, within) = Call(method, arguments);
        var cursor = new ScriptCursor(shell, shell.Guard(ShellMethods.Start(name, call)), within, isNode);
        if (cursor.Command.Writes)
        {
            cursor.Show();
        }

        return cursor;
    }

    private JsValue Send(string method, JsValue[] arguments)
    {
        var (call, within) = Call(method, arguments);
        var command = shell.Admit(ShellMethods.Start(name, call));

        // The driver gives the caller's own documents their ids, and mongosh doesn't.
        var given = !isNode ? [] : arguments.At(0) is JsArray many ? many.ToArray() : [arguments.At(0)];
        foreach (var (own, sent) in given.Zip(command.Documents as BsonArray ?? []))
        {
            if (own is ObjectInstance document && sent is BsonDocument stored && !document.HasProperty("_id"))
            {
                document.Set("_id", shell.Values.FromBson(stored["_id"], isNode));
            }
        }

        return shell.Send([command], within, reply => shell.Values.FromBson(Result(method, command, reply), isNode));
    }

    private static BsonValue Result(string method, MongoCommand command, BsonValue reply) => command.Kind switch
    {
        CommandKind.Find => reply.AsBsonArray.FirstOrDefault(BsonNull.Value),
        CommandKind.Count or CommandKind.EstimatedCount =>
            reply.ToInt64() <= int.MaxValue ? new BsonInt32(reply.ToInt32()) : new BsonDouble(reply.ToDouble()),
        CommandKind.Distinct => reply,
        CommandKind.FindAndUpdate or CommandKind.FindAndDelete =>
            reply.AsBsonDocument.GetValue("value", BsonNull.Value),
        _ => new WriteTally().Add([command], reply.AsBsonDocument).For(method),
    };

    private JsValue Bulk(JsValue[] arguments)
    {
        var (tally, last) = (new WriteTally(), Undefined);
        var (call, within) = Call("bulkWrite", arguments);
        foreach (var batch in BulkWrite.Read(name, call))
        {
            MongoCommand[] admitted = [.. batch.Select(shell.Admit)];
            last = shell.Send(
                admitted,
                within,
                reply => shell.Values.FromBson(tally.Add(admitted, reply.AsBsonDocument).For("bulkWrite"), isNode));
        }

        return last;
    }
}
