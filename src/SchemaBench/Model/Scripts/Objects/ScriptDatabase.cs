using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace SchemaBench;

/// <summary>A script's <c>db</c>. It leads to the design's collections, and nowhere else.</summary>
internal sealed class ScriptDatabase(ScriptShell shell) : ObjectInstance(shell.Engine)
{
    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var name = property.IsSymbol() ? "then" : property.ToString();
        if (name is not ("collection" or "getCollection"))
        {
            return ScriptCollection.Leads(shell, name) ? new ScriptCollection(shell, name, isNode: false)
                : name == "then" ? Undefined
                : throw new ScriptStopException(Unknown(name));
        }

        // A collection may itself be called "collection".
        var isNode = name == "collection";
        var open = shell.Function(name, arguments => Open(TypeConverter.ToString(arguments.At(0)), isNode));
        if (ScriptCollection.Leads(shell, name))
        {
            open.Prototype = new ScriptCollection(shell, name, isNode: false);
        }

        return open;
    }

    private ScriptCollection Open(string name, bool isNode) => shell.Run.Collections.Contains(name)
        ? new ScriptCollection(shell, name, isNode)
        : throw new ScriptStopException(Unknown(name));

    private string Unknown(string name) =>
        $"{Names.Unknown("collection", name, shell.Run.Collections)} A script reaches nothing else.";
}
