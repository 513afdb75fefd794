using CsCheck;
using MongoDB.Bson.Serialization.Attributes;

namespace SchemaBench.Tests.Support;

public class FlatEncoderTests
{
    [Fact]
    public void Encode_GivesTheDriversBytes()
    {
        var encoder = FlatEncoder<Flat>.TryCreate();
        var text = Gen.String[Gen.Char["aé€$\0"], 0, 400].Null();
        var time = Gen.Select(Gen.DateTime, Gen.Enum<DateTimeKind>(), DateTime.SpecifyKind);
        var idFirst = new MongoDB.Bson.Serialization.BsonSerializationArgs { SerializeIdFirst = true };

        Gen.Select(text, Gen.Int, Gen.Long, Gen.Double, time, (a, b, c, d, e) => new Flat(a, b, c, d, e))
            .Check(flat => Assert.Equal(flat.ToBson(args: idFirst), encoder.Encode(flat).ToArray()));
    }

    [Fact]
    public void TryCreate_AnythingThatTheDriverTreatsSpecially_IsLeftToIt()
    {
        Assert.NotNull(FlatEncoder<SchemaBench.Studies.Portfolio.Bar>.TryCreate());
        Assert.Null(FlatEncoder<AsText>.TryCreate());
        Assert.Null(FlatEncoder<Optional>.TryCreate());
        Assert.Null(FlatEncoder<BsonDocument>.TryCreate());
    }

    private sealed record Flat([property: BsonElement("é")] string Text, int Id, long Big, double Price, DateTime At);

    private sealed record AsText([property: BsonRepresentation(BsonType.String)] int Number);

    private sealed record Optional([property: BsonIgnoreIfNull] string Text);
}
