namespace SchemaBench.Inputs;

/// <summary>A logged request can't become part of a study. The message says why, as a sentence.</summary>
internal sealed class CannotReplayException(string reason) : Exception(reason);
