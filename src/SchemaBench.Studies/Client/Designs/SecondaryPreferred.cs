using MongoDB.Driver;

namespace SchemaBench.Studies.Client.Designs;

// The same round trip to another member. It takes load off the primary, and the answer may lag behind it.
internal sealed class SecondaryPreferred : ProductsDesign
{
    public SecondaryPreferred()
        : base("secondary-preferred", "Asks a secondary where there is one.") => Handle(Operations.HotRead, FindAsync);

    public override bool NeedsReplicaSet => true;

    public override void ConfigureClient(MongoClientSettings settings) =>
        settings.ReadPreference = ReadPreference.SecondaryPreferred;
}
