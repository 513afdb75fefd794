using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Promise;
using Jint.Runtime;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>
/// An interpreter that runs one script, for one request at a time. The script sees no .NET object: only values, and
/// the functions that <see cref="ScriptShell"/> gives it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An engine holds nothing but memory.")]
internal sealed partial class ScriptEngine
{
    private readonly ShellScript script;
    private readonly Engine engine;
    private readonly ScriptShell shell;
    private readonly GlobalSnapshot fresh;
    private readonly Dictionary<JsValue, JsValue> unhandled = new(ReferenceEqualityComparer.Instance);

    /// <param name="script">What it runs.</param>
    /// <param name="limits">For this engine alone; null for the usual ones.</param>
    public ScriptEngine(ShellScript script, ScriptLimits? limits = null)
    {
        limits ??= new();
        this.script = script;
        engine = new Engine(options =>
        {
            options.Constraint(limits).LimitRecursion(ScriptLimits.MostNestedCalls).DisableStringCompilation();
            options.Constraints.StackOverflowGuard = true;
            options.Constraints.MaxArraySize = ScriptLimits.MostItems;
            options.Constraints.RegexTimeout = ScriptLimits.RegexTime;
            options.AgentCanSuspend = false;
            (options.Culture, options.TimeZone) = (CultureInfo.InvariantCulture, TimeZoneInfo.Utc);
            options.TimeSystem = new FixedClock(() => shell!.Run.Now);
        });
        limits.Start();
        shell = new ScriptShell(engine, limits, script);
        engine.Advanced.PromiseRejectionTracker += (_, news) =>
        {
            unhandled.Remove(news.Promise);
            if (news.Operation == PromiseRejectionOperation.Reject)
            {
                unhandled[news.Promise] = news.Value ?? JsValue.Undefined;
            }
        };
        fresh = engine.Advanced.CaptureGlobalSnapshot();
    }

    /// <summary>The names that a script may use without declaring them.</summary>
    public static IReadOnlySet<string> Globals => field ??=
        new ScriptEngine(new ShellScript(new SyntaxTree(""), new("", 1))).engine.Global.GetOwnPropertyKeys(Types.String)
            .Select(name => name.AsString())
            .Concat(["db", "params", "arguments"])
            .ToHashSet();

    /// <summary>A read's answer, in which a document counts as one row and null as none.</summary>
    public Task<BsonValue> AnswerAsync(ScriptRun run) => RunAsync(run, answer => answer switch
    {
        _ when script.Writes => Finish(answer, run),
        ScriptCursor cursor => cursor.Rest(),
        _ => shell.Values.ToAnswer(answer) switch
        {
            BsonNull => new BsonArray(),
            BsonDocument row => new BsonArray { row },
            var other => other,
        },
    });

    /// <summary>
    /// Fills <see cref="ScriptRun.Planned"/>, of which a read's last gives its answer. False if that takes a server.
    /// </summary>
    public bool TryPlan(ScriptRun run)
    {
        try
        {
            return Run(run, answer => (answer is ScriptCursor cursor ? cursor.Show() : answer) is var result
                && (script.Writes || (result as PlannedResult)?.Number == run.Planned.Count - 1));
        }
        catch (ResultNeededException)
        {
            return false;
        }
    }

    /// <summary>For a collection's <c>pipeline</c>.</summary>
    public BsonValue Stages(ScriptRun run)
    {
        try
        {
            return Run(run, answer => answer is ScriptCursor { Command.Kind: CommandKind.Aggregate } cursor
                ? cursor.Command.Pipeline.Body
                : shell.Values.ToAnswer(answer));
        }
        catch (ResultNeededException)
        {
            throw new ScriptException(script.Place, 1, "A collection's pipeline can't read the result of a query.");
        }
    }

    private static BsonValue Finish(JsValue last, ScriptRun run)
    {
        (last as ScriptCursor)?.Show();
        return run.Matched;
    }

    private T Run<T>(ScriptRun run, Func<JsValue, T> finish) => RunAsync(run, finish).GetAwaiter().GetResult();

    private Task<T> RunAsync<T>(ScriptRun run, Func<JsValue, T> finish) => ScriptWatch.RunAsync(
        run,
        shell.Limits,
        interpret: () => Interpret(run, finish),
        stuck: () => new ScriptException(script.Place, LastLine(), shell.Limits.OutOfTime));

    private T Interpret<T>(ScriptRun run, Func<JsValue, T> finish)
    {
        try
        {
            unhandled.Clear();
            shell.Start(run);
            var outcome = finish(Evaluate());
            engine.Advanced.RestoreGlobalSnapshot(fresh);
            return outcome;
        }
        catch (JavaScriptException error)
        {
            throw Uncaught(error.Error, LineOf(error));
        }
        catch (Exception error) when (CauseOf(error) is { } cause)
        {
            throw new ScriptException(script.Place, LineOf(error) ?? LastLine(), cause);
        }
        finally
        {
            run.Dispose();
        }
    }

    private JsValue Evaluate()
    {
        var result = engine.Evaluate(script.Function);
        if (unhandled.Count > 0)
        {
            throw Uncaught(unhandled.Values.First(), null);
        }

        // Nothing but the script can settle a promise, and the script has ended.
        var last = result.UnwrapIfPromise(TimeSpan.FromMilliseconds(1));
        return last.IsUndefined() ? shell.Printed() : last;
    }

    private string? CauseOf(Exception error) => error switch
    {
        MongoException or TimeoutException and not RegexMatchTimeoutException => null,
        OperationCanceledException or ResultNeededException => null,
        RecursionDepthOverflowException or InsufficientExecutionStackException =>
            $"The script passed its limit of {ScriptLimits.MostNestedCalls} nested calls. Does a recursion never end?",
        OutOfMemoryException or MemoryLimitExceededException => shell.Limits.OutOfMemory,
        RegexMatchTimeoutException =>
            $"A regular expression passed its limit of {ScriptLimits.RegexTime.TotalSeconds} seconds.",
        PromiseRejectedException => "The script waits for a promise that nothing will settle.",
        _ => error.Message,
    };

    /// <summary>An error from the server is passed on as it came, as its kind decides what happens next.</summary>
    private Exception Uncaught(JsValue thrown, int? line)
    {
        if (shell.Errors.CauseOf(thrown) is { } refusal)
        {
            return refusal;
        }

        // Only plain properties are read, so that none of the script's code runs again.
        string? Own(string name) => ((thrown as ObjectInstance)?.GetOwnProperty(name).Value as JsString)?.ToString();

        var text = thrown.IsObject() ? Own("message") ?? "an object" : thrown.ToString();
        var stack = thrown is JsError error ? error.Get("stack") as JsString : null;
        var cause = text switch
        {
            "Maximum call stack size exceeded" => CauseOf(new InsufficientExecutionStackException())!,
            "Invalid string length" => shell.Limits.OutOfMemory,
            _ => $"The script threw: {text[..Math.Min(text.Length, 500)].TrimEnd('.')}.",
        };
        return new ScriptException(script.Place, line ?? LineIn(stack?.ToString()) ?? LastLine(), cause)
        {
            IsOwn = cause.StartsWith("The script threw", StringComparison.Ordinal),
        };
    }

    private static int? LineOf(Exception error) =>
        JintException.TryGetJavaScriptLocation(error, out var place) && place.SourceFile == ShellScript.SourceName
            ? place.Start.Line
            : LineIn(JintException.TryGetJavaScriptCallStack(error, out var stack) ? stack : null);

    private static int? LineIn(string? stack) => ScriptLine().Match(stack ?? "") is { Success: true } found
        ? int.Parse(found.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    /// <summary>Once the script has ended, the interpreter is at the line that closes its function.</summary>
    private int LastLine() =>
        LineIn(engine.Advanced.StackTrace) is { } line && line <= script.Text.Count('\n') + 1 ? line : script.LastLine;

    [GeneratedRegex(ShellScript.SourceName + ":([0-9]{1,8})")]
    private static partial Regex ScriptLine();

    private sealed class FixedClock(Func<long> now) : DefaultTimeSystem(TimeZoneInfo.Utc, CultureInfo.InvariantCulture)
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(now());
    }
}
