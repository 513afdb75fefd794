using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Reads one collection of mongodump's output.</summary>
internal static class BsonImporter
{
    public static IEnumerable<BsonDocument> Read(string path)
    {
        using var blocks = new BsonBlocks(path);
        for (long number = 1; ; number++)
        {
            var what = $"document {number}";
            if (blocks.ReadInt32(what) is not { } length)
            {
                yield break;
            }

            yield return blocks.Parse(blocks.ReadRest(length, what), what);
        }
    }
}
