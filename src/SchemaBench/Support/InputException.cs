namespace SchemaBench;

/// <summary>Bad usage or input. The message names the cause and the remedy, and the tool exits with code 2.</summary>
public sealed class InputException(string message) : Exception(message);
