using MongoDB.Driver;

namespace SchemaBench.Measuring;

/// <summary>The design whose answers count as right gave none, so its rivals can't be checked.</summary>
internal sealed class ReferenceFailedException(string design, Exception cause)
    : MongoException($"Nothing to compare with, as the reference design '{design}' failed: {cause.Message}", cause)
{
    public string Design => design;
}
