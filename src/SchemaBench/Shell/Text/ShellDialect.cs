namespace SchemaBench;

/// <summary>What a text in shell syntax is for, which decides what the reader accepts.</summary>
internal enum ShellDialect
{
    /// <summary>Values that will be stored or sent, so each must be exact.</summary>
    Data,

    /// <summary>The same, with <c>params.NAME</c> allowed.</summary>
    Template,

    /// <summary>Stored documents, as a tool exported them. They may hold BSON's rare types, and no query.</summary>
    Export,

    /// <summary>What a server or a tool printed. A value in an odd form is no reason to give up on the rest.</summary>
    Output,
}
