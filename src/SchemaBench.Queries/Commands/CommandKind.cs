namespace SchemaBench.Queries;

/// <summary>What a command does. <c>findOne</c> is a find with a limit, and a replacement is an update.</summary>
internal enum CommandKind
{
    Find,
    Aggregate,
    Count,
    EstimatedCount,
    Distinct,
    Insert,
    UpdateOne,
    UpdateMany,
    DeleteOne,
    DeleteMany,
    FindAndUpdate,
    FindAndDelete,
}
