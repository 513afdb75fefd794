namespace SchemaBench.Servers;

/// <summary>There is no usable server, or it was lost. The tool exits with code 3.</summary>
internal class ServerException(string message) : Exception(message);
