using MongoDB.Driver;

namespace SchemaBench;

/// <summary>Ends a script, which can't catch it. Like a server's error, it fails only its own case.</summary>
/// <param name="place">Where the script starts.</param>
/// <param name="line">In the script, from 1.</param>
/// <param name="cause">A sentence.</param>
internal sealed class ScriptException(ScriptPlace place, int line, string cause)
    : MongoException($"{place.File}:{place.Line + line - 1}: {cause}")
{
    public int Line => line;

    public string Cause => cause;

    /// <summary>Whether the script itself threw, as opposed to being stopped.</summary>
    public bool IsOwn { get; init; }
}

/// <summary>Stops a script, before the line that it was at is known.</summary>
internal sealed class ScriptStopException(string cause) : Exception(cause);

/// <summary>A script that was run without a server has asked for a result.</summary>
internal sealed class ResultNeededException : Exception;
