using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace SchemaBench;

/// <summary>The result of a command that was only planned. It can be passed on, but not looked into.</summary>
/// <param name="engine">Its script's.</param>
/// <param name="number">The command's place in the plan.</param>
internal sealed class PlannedResult(Engine engine, int number) : ObjectInstance(engine)
{
    public int Number => number;

    /// <summary><c>await</c> asks every value whether it is a promise.</summary>
    public override JsValue Get(JsValue property, JsValue receiver) =>
        property == "then" ? Undefined : throw new ResultNeededException();
}
