using Jint;
using Jint.Native;
using Jint.Runtime;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Makes the errors that a script may catch, with the fields of the Node.js driver's.</summary>
internal sealed class ScriptErrors(ScriptShell shell)
{
    /// <summary>The label of an error after which the whole transaction may be tried again.</summary>
    public const string Transient = "TransientTransactionError";

    /// <summary>The label of an error after which the commit may be sent again.</summary>
    public const string UnknownCommit = "UnknownTransactionCommitResult";

    private readonly Dictionary<JsValue, MongoException> causes = new(ReferenceEqualityComparer.Instance);

    /// <summary>Any other error ends the script, as when its request was killed or the server is lost.</summary>
    public static bool MayBeCaught(MongoException error) =>
        Refusal.Of(error) is { IsInterruption: false }
        || error.HasErrorLabel(Transient)
        || error.HasErrorLabel(UnknownCommit);

    /// <summary>The server's number for an error; null if it has none.</summary>
    public static int? CodeOf(MongoException error) => error switch
    {
        MongoWriteConcernException unmet => (int?)unmet.Result.Document("writeConcernError")?.Number("code"),
        MongoExecutionTimeoutException late => late.Code,
        _ => Refusal.Of(error)?.Code,
    };

    public void Clear() => causes.Clear();

    /// <summary>Null for a value that didn't come from <see cref="From"/>.</summary>
    public MongoException? CauseOf(JsValue thrown) => causes.GetValueOrDefault(thrown);

    public JavaScriptException From(MongoException error)
    {
        var name = error is MongoConnectionException ? "MongoNetworkError" : "MongoServerError";
        var thrown = Make(name, Refusal.Of(error)?.Message ?? error.Message, [.. error.ErrorLabels]);
        if (CodeOf(error) is { } code)
        {
            thrown.Error.AsObject().Set("code", code);
        }

        if (error is MongoCommandException { CodeName: { } codeName })
        {
            thrown.Error.AsObject().Set("codeName", codeName);
        }

        causes[thrown.Error] = error;
        return thrown;
    }

    public JavaScriptException Make(string name, string message, params string[] labels)
    {
        var thrown = new JavaScriptException(shell.Engine.Intrinsics.Error, message);
        var error = thrown.Error.AsObject();
        error.Set("name", name);
        error.Set("errorLabels", new JsArray(shell.Engine, [.. labels.Select(label => (JsValue)label)]));
        error.DefineOwnProperty("hasErrorLabel", new(
            shell.Function("hasErrorLabel", arguments => labels.Contains(arguments.At(0).ToString())),
            writable: true,
            enumerable: false,
            configurable: true));
        return thrown;
    }
}
