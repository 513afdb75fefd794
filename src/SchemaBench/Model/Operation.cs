namespace SchemaBench;

/// <summary>A read or a write that designs compete on.</summary>
public abstract class Operation
{
    private protected Operation(string name, string description) => (Name, Description) = (name, description);

    /// <summary>What <c>--operation</c> and the reports call it; unique in its study.</summary>
    public string Name { get; }

    /// <summary>A sentence on what it asks for, for <c>list</c>.</summary>
    public string Description { get; }
}

/// <summary>An operation of a study whose source is <typeparamref name="TSource"/>.</summary>
public abstract class Operation<TSource> : Operation
{
    private protected Operation(string name, string description)
        : base(name, description)
    {
    }
}
