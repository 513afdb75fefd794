using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A script's <c>db</c>. It leads to the design's collections, and nowhere else.</summary>
internal sealed class ScriptDatabase(ScriptShell shell, ScriptScope scope) : ObjectInstance(shell.Engine)
{
    /// <summary>What a script knows it by. The real name differs between designs and between runs.</summary>
    public const string Name = "schemabench";

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var name = property.IsSymbol() ? "then" : property.ToString();
        var collection = ScriptCollection.Leads(shell, name)
            ? new ScriptCollection(shell, name, scope, isNode: false)
            : null;
        if (name is "collection" or "getCollection")
        {
            // A collection may itself be called "collection".
            var open = shell.Function(name, arguments => Open(name, arguments));
            open.Prototype = collection ?? open.Prototype;
            return open;
        }

        return collection ?? name switch
        {
            "then" => Undefined,
            "getName" => shell.Function(name, _ => Name),
            "databaseName" => Name,
            "getMongo" => shell.Function(name, _ => scope.Client.AsMongosh),
            "client" => scope.Client,
            _ => throw new ScriptStopException(Unknown(name)),
        };
    }

    private ScriptCollection Open(string method, JsValue[] arguments)
    {
        var name = TypeConverter.ToString(arguments.At(0));
        var concerns = shell.Options(method, arguments.At(1), Concerns.All);
        return shell.Run.Collections.Contains(name)
            ? new ScriptCollection(shell, name, scope.With(concerns), isNode: method == "collection")
            : throw new ScriptStopException(Unknown(name));
    }

    private string Unknown(string name) =>
        $"{Names.Unknown("collection", name, shell.Run.Collections)} A script reaches nothing else.";
}
