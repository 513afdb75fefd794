using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A session in a script: mongosh's, or the Node.js driver's, whose methods give promises.</summary>
internal sealed class ScriptSession : ObjectInstance
{
    private static readonly string[] TransactionOptionNames = [.. Concerns.All, "maxCommitTimeMS"];

    private static readonly string[] OptionNames =
        ["causalConsistency", "snapshot", "defaultTransactionOptions", "retryWrites", .. Concerns.All];

    private static readonly string[] Methods =
    [
        "withTransaction", "startTransaction", "commitTransaction", "abortTransaction", "inTransaction", "endSession",
        "hasEnded", "getDatabase", "getClusterTime", "getOperationTime", "advanceClusterTime", "advanceOperationTime",
    ];

    private readonly ScriptShell shell;
    private readonly ScriptClient client;
    private readonly bool isNode;
    private readonly IClientSessionHandle handle;
    private readonly BsonDocument transactionDefaults;
    private ReadPreference? transactionPreference;
    private bool hasEnded;

    public ScriptSession(ScriptShell shell, ScriptClient client, JsValue given, bool isNode)
        : base(shell.Engine)
    {
        (this.shell, this.client, this.isNode) = (shell, client, isNode);
        var options = shell.Options("startSession", given, OptionNames);

        // mongosh takes the defaults of transactions among the session's own options.
        var nested = options.Contains("defaultTransactionOptions") ? given.Get("defaultTransactionOptions") : Undefined;
        transactionDefaults = shell.Options("startTransaction", nested, TransactionOptionNames).Merge(options);
        shell.Limits.CountCommand();
        handle = shell.Run.StartSession(new()
        {
            CausalConsistency = options.GetValue("causalConsistency", null)?.ToBoolean(),
            Snapshot = options.Flag("snapshot"),
        });
    }

    public bool IsInTransaction => handle.IsInTransaction;

    private IClientSessionHandle Live => hasEnded
        ? throw shell.Errors.Make("MongoExpiredSessionError", "Use of expired sessions is not permitted")
        : handle;

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var name = property.IsSymbol() ? "then" : property.ToString();
        JsValue Doing(bool givesPromise, Action<JsValue> act) => shell.Method(name, givesPromise, arguments =>
        {
            act(arguments.At(0));
            return Undefined;
        });

        return name switch
        {
            "then" => Undefined,
            "withTransaction" => shell.Method(name, isNode, arguments =>
                new TransactionRetries(shell, this, Callbacks.Of(name, arguments.At(0)), arguments.At(1)).Run()),
            "startTransaction" => Doing(givesPromise: false, StartTransaction),
            "commitTransaction" => Doing(isNode, _ => Commit()),
            "abortTransaction" => Doing(isNode, _ => Abort()),
            "endSession" => Doing(isNode, _ => End()),
            "inTransaction" => shell.Function(name, _ => IsInTransaction),
            "hasEnded" => isNode ? hasEnded : shell.Function(name, _ => hasEnded),
            "getDatabase" => shell.Function(name, arguments => client.Database(name, arguments, this)),
            "clusterTime" => Show(handle.ClusterTime),
            "operationTime" => Show(handle.OperationTime),
            "getClusterTime" => shell.Function(name, _ => Show(handle.ClusterTime)),
            "getOperationTime" => shell.Function(name, _ => Show(handle.OperationTime)),
            "advanceClusterTime" or "advanceOperationTime" => Doing(givesPromise: false, Advance),
            _ => throw new ScriptStopException(Names.Unknown("method of a session", name, Methods)),
        };
    }

    /// <summary>The driver's session, for a command that is about to be sent.</summary>
    public IClientSessionHandle HandleFor(MongoCommand command)
    {
        var preference = Concerns.ReadPreferenceIn(command.Options) ?? transactionPreference;
        var leavesPrimary = !command.Writes && preference is { ReadPreferenceMode: not ReadPreferenceMode.Primary };
        return Live.IsInTransaction && leavesPrimary
            ? throw Misuse("Read preference in a transaction must be primary")
            : handle;
    }

    public void StartTransaction(JsValue given)
    {
        var options = shell.Options("startTransaction", given, TransactionOptionNames)
            .Merge(transactionDefaults)
            .Merge(client.Defaults);
        var commitTime = options.Number("maxCommitTimeMS") is > 0 and <= int.MaxValue and var limit
            ? TimeSpan.FromMilliseconds(limit)
            : (TimeSpan?)null;
        Change(() => Live.StartTransaction(new TransactionOptions(
            Concerns.ReadConcernIn(options), ReadPreference.Primary, Concerns.WriteConcernIn(options), commitTime)));
        transactionPreference = Concerns.ReadPreferenceIn(options);
    }

    public void Commit() => Change(() => shell.Run.Wait(() => Live.CommitTransactionAsync()));

    public void Abort() => Change(() => shell.Run.Wait(() => Live.AbortTransactionAsync()));

    public void End()
    {
        if (IsInTransaction)
        {
            Abort();
        }

        hasEnded = true;
    }

    /// <summary>The driver refuses a step that the transaction's state doesn't allow, such as a second abort.</summary>
    private void Change(Action step)
    {
        shell.Limits.CountCommand();
        try
        {
            step();
        }
        catch (InvalidOperationException error) when (error is not ObjectDisposedException)
        {
            throw Misuse(error.Message);
        }
    }

    private JavaScriptException Misuse(string message) => shell.Errors.Make("MongoTransactionError", message);

    private JsValue Show(BsonValue? time)
    {
        if (time is null)
        {
            return Undefined;
        }

        client.SeenTimes.Add(time);
        return shell.Values.FromBson(time, longsAreNumbers: false);
    }

    /// <summary>A time that the script made up would move the clock of the whole cluster.</summary>
    private void Advance(JsValue given)
    {
        if (!client.SeenTimes.TryGetValue(shell.Values.ToAnswer(given), out var time))
        {
            throw new ScriptStopException("A session can only be advanced to the time of another that has been used.");
        }

        if (time is BsonTimestamp operationTime)
        {
            handle.AdvanceOperationTime(operationTime);
        }
        else
        {
            handle.AdvanceClusterTime(time.AsBsonDocument);
        }
    }
}
