using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>One collection in a <see cref="JoinTree"/>.</summary>
/// <param name="id">What its fields' paths start with in the tree, such as <c>#2</c>.</param>
/// <param name="collection">Its name.</param>
/// <param name="place">Where its document is in the pipeline's rows; empty for the first.</param>
internal sealed class JoinTable(string id, string collection, string place)
{
    public string Id => id;

    public string Collection => collection;

    public string Place => place;

    /// <summary>Whether the rows have its document as the one item of a list.</summary>
    public bool IsList { get; init; }

    /// <summary>The projection that ends its join's pipeline, if any.</summary>
    public Projection? Projection { get; set; }
}

/// <summary>Two tables that are joined by a field of each.</summary>
internal sealed record Link(JoinTable From, string Local, JoinTable To, string Foreign)
{
    public Link Reversed => new(To, Foreign, From, Local);
}
