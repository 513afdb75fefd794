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
/// <param name="isNode">Whether it acts as the Node.js driver's, and not as mongosh's.</param>
internal sealed class ScriptCollection(ScriptShell shell, string name, bool isNode) : ObjectInstance(shell.Engine)
{
    /// <summary>Whether a collection has this name, or one that goes on from it.</summary>
    public static bool Leads(ScriptShell shell, string name) =>
        shell.Run.Collections.Any(known => $"{known}.".StartsWith($"{name}.", StringComparison.Ordinal));

    public override JsValue Get(JsValue property, JsValue receiver) =>
        (property.IsSymbol() ? "then" : property.ToString()) switch
        {
            "then" => Undefined,
            var more when Leads(shell, $"{name}.{more}") => new ScriptCollection(shell, $"{name}.{more}", isNode),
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

    private ShellCall Call(string method, JsValue[] arguments)
    {
        BsonValue[] values = [.. arguments.Select(shell.Values.ToBson)];

        // The driver takes a projection among the options, and mongosh before them.
        return new(
            method,
            isNode && (method, values) is ("find" or "findOne", [var filter, var options])
                ? [filter, BsonNull.Value, options]
                : values,
            at: null,
            takesAnyOption: false);
    }

    private ScriptCursor Open(string method, JsValue[] arguments)
    {
        var cursor = new ScriptCursor(shell, shell.Guard(ShellMethods.Start(name, Call(method, arguments))), isNode);
        if (cursor.Command.Writes)
        {
            cursor.Show();
        }

        return cursor;
    }

    private JsValue Send(string method, JsValue[] arguments)
    {
        var command = shell.Admit(ShellMethods.Start(name, Call(method, arguments)));

        // The driver gives the caller's own documents their ids, and mongosh doesn't.
        var given = !isNode ? [] : arguments.At(0) is JsArray many ? many.ToArray() : [arguments.At(0)];
        foreach (var (own, sent) in given.Zip(command.Documents as BsonArray ?? []))
        {
            if (own is ObjectInstance document && sent is BsonDocument stored && !document.HasProperty("_id"))
            {
                document.Set("_id", shell.Values.FromBson(stored["_id"], isNode));
            }
        }

        return shell.Send([command], reply => shell.Values.FromBson(Result(method, command, reply), isNode));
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
        foreach (var batch in BulkWrite.Read(name, Call("bulkWrite", arguments)))
        {
            MongoCommand[] admitted = [.. batch.Select(shell.Admit)];
            last = shell.Send(
                admitted,
                reply => shell.Values.FromBson(tally.Add(admitted, reply.AsBsonDocument).For("bulkWrite"), isNode));
        }

        return last;
    }
}
