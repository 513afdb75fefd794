using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Interop;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A script's globals, and what its databases, collections and cursors share.</summary>
internal sealed class ScriptShell
{
    private readonly ShellScript script;
    private readonly List<JsValue> printed = [];
    private readonly JsValue resolve;
    private readonly JsValue reject;

    public ScriptShell(Engine engine, ScriptLimits limits, ShellScript script)
    {
        (Engine, Limits, this.script) = (engine, limits, script);
        Values = new ScriptValues(this, script);
        Errors = new ScriptErrors(this);
        Types = new ScriptTypes(this);
        resolve = engine.Evaluate("Promise.resolve.bind(Promise)");
        reject = engine.Evaluate("Promise.reject.bind(Promise)");
        var print = Function("print", Print);
        var console = new JsObject(engine);
        console.Set("log", print);
        console.Set("dir", Function("dir", arguments => Print([arguments.At(0)])));
        foreach (var quiet in (string[])["info", "warn", "debug", "time", "timeEnd"])
        {
            console.Set(quiet, Function(quiet, _ => JsValue.Undefined));
        }

        // Scripts end in .catch(console.error), which must not hide that they failed.
        console.Set("error", Function("error", arguments =>
            arguments is [.., JsError error] ? throw new JavaScriptException(error) : JsValue.Undefined));
        engine.SetValue("console", console).SetValue("print", print).SetValue("printjson", print);
        engine.SetValue(ShellScript.Show, Function("show", values => (values[0] as ScriptCursor)?.Show() ?? true));
        engine.GetValue("Math").AsObject().Set("random", Function("random", _ => Run.Random.NextDouble()));

        // These could wait, or tell the real time.
        foreach (var name in (string[])["Atomics", "SharedArrayBuffer", "ShadowRealm", "Temporal"])
        {
            engine.Global.Delete(name);
        }
    }

    public Engine Engine { get; }

    public ScriptLimits Limits { get; }

    public ScriptValues Values { get; }

    public ScriptTypes Types { get; }

    public ScriptErrors Errors { get; }

    public ScriptRun Run { get; private set; } = null!;

    public void Start(ScriptRun run)
    {
        Run = run;
        printed.Clear();
        Errors.Clear();
        Limits.Start();
        var client = new ScriptClient(this);
        Engine.SetValue("params", Values.Start(run.Parameters))
            .SetValue("client", client)
            .SetValue("db", new ScriptDatabase(this, new(client)));
    }

    /// <summary>The answer of a script that only prints: the one thing that it printed, or a list of them.</summary>
    public JsValue Printed() => printed is [var only] ? only : new JsArray(Engine, [.. printed]);

    /// <summary>A server's refusal in it becomes an error that the script may catch, with its <c>code</c>.</summary>
    public ClrFunction Function(string name, Func<JsValue[], JsValue> body) =>
        new(Engine, name, (_, arguments) => Catching(body, arguments));

    /// <summary>A method that talks to the server. The Node.js driver's give a promise.</summary>
    public ClrFunction Method(string name, bool isNode, Func<JsValue[], JsValue> body)
    {
        JsValue Promised(JsValue[] arguments)
        {
            try
            {
                return resolve.Call(Catching(body, arguments));
            }
            catch (JavaScriptException error)
            {
                return reject.Call(error.Error);
            }
        }

        return Function(name, isNode ? Promised : body);
    }

    /// <summary>Reads the options of a method that sends no command, such as <c>startSession</c>.</summary>
    public BsonDocument Options(string method, JsValue options, string[] known) => options.IsUndefined()
        ? []
        : new ShellCall(method, [Values.ToAnswer(options)], at: null, takesAnyOption: false).Options(0, known);

    /// <summary>Stops the script if the command reaches beyond what it may.</summary>
    public MongoCommand Guard(MongoCommand command)
    {
        var problems = PipelineGuard.Problems(command.Pipeline, "collection", Run.Collections, mayWrite: true);
        if (problems.FirstOrDefault() is ({ } problem, _))
        {
            throw new ScriptStopException(problem);
        }

        return command.Writes && !script.Writes
            ? throw new ScriptStopException("This writes, in an operation that was taken for a read. Name the method.")
            : command;
    }

    /// <summary>Checks a command that is about to be sent, and fills in what the script left open.</summary>
    public MongoCommand Admit(MongoCommand command)
    {
        var admitted = Guard(Values.WithParametersAsText(command));
        return NewIds.MayBeNeededBy(admitted) ? Run.Ids.AddTo(admitted) : admitted;
    }

    /// <summary>Sends or plans one round trip, and gives what <paramref name="result"/> makes of its reply.</summary>
    public JsValue Send(MongoCommand[] batch, ScriptScope scope, Func<BsonValue, JsValue> result)
    {
        Limits.CountCommand();
        var reply = Run.Send([.. batch.Select(scope.AddConcerns)], scope.Session?.HandleFor(batch[0]));
        var rows = (reply as BsonArray)?.Count ?? 0;
        Limits.CountRows(rows, rows);
        return reply is null ? new PlannedResult(Engine, Run.Planned.Count - 1) : result(reply);
    }

    private JsValue Catching(Func<JsValue[], JsValue> body, JsValue[] arguments)
    {
        try
        {
            return body(arguments);
        }
        catch (MongoException error) when (ScriptErrors.MayBeCaught(error))
        {
            throw Errors.From(error);
        }
    }

    private JsValue Print(JsValue[] arguments)
    {
        // A callback of forEach on an array also gets the index and the array, and a label may come first.
        var values = arguments is [var item, JsNumber, JsArray] ? [item] : arguments;
        printed.Add(values is [JsString, ObjectInstance labelled] ? labelled
            : values is [var only] ? only
            : new JsArray(Engine, [.. values]));
        return JsValue.Undefined;
    }
}
