namespace SchemaBench.Studies.Client.Designs;

// A round trip for each read.
internal sealed class Direct : ProductsDesign
{
    public Direct()
        : base("direct", "Asks the server every time.") => Handle(Operations.HotRead, FindAsync);
}
