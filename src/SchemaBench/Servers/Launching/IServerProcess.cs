namespace SchemaBench.Servers;

/// <summary>A server that the tool started. Disposing of it stops it and deletes its temporary data.</summary>
internal interface IServerProcess : IAsyncDisposable
{
    string Uri { get; }

    /// <summary>Its last words, which may say why it died.</summary>
    Task<string> LastWordsAsync();
}
