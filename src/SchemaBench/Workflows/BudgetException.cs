namespace SchemaBench;

/// <summary>A case went over its <see cref="Budget"/>, or was not correct. The message lists each breach.</summary>
public sealed class BudgetException(string message) : Exception(message);
