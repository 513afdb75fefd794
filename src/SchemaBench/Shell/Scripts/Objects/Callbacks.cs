using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;

namespace SchemaBench;

/// <summary>Calls a script's function, which may be <c>async</c>.</summary>
internal static class Callbacks
{
    public static JsValue Of(string method, JsValue argument) => argument is Function
        ? argument
        : throw new ScriptStopException($"{method}() needs a function, such as async () => {{ … }}.");

    /// <summary>Goes on when the call is over. Where it gives a promise, so does this.</summary>
    public static JsValue Run(
        ScriptShell shell,
        Func<JsValue> call,
        Func<JsValue, JsValue> returned,
        Func<JavaScriptException, JsValue> threw)
    {
        JsValue result;
        try
        {
            result = call();
        }
        catch (JavaScriptException error)
        {
            return threw(error);
        }

        if (!result.IsPromise())
        {
            return returned(result);
        }

        JsValue[] handlers =
        [
            shell.Function("fulfilled", values => returned(values.At(0))),
            shell.Function("rejected", values => threw(new JavaScriptException(values.At(0)))),
        ];
        return result.Get("then").Call(result, handlers);
    }
}
