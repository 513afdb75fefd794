using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>
/// A file of <c>mongodump --archive</c>, gzipped or not. It holds a magic number and then runs of documents, each of
/// which ends in -1. The first run is a header and a list of the collections. Each later run is a document that names
/// a collection, and some of that collection's documents. A collection's last run is empty, and has its checksum.
/// </summary>
internal sealed class DumpArchive(string path)
{
    private const int EndOfRun = -1;
    private const int MostListMegabytes = 64;
    private const string List = "the archive's list of collections";

    public static bool IsArchive(ReadOnlySpan<byte> head) => head is [0x6D, 0xE2, 0x99, 0x81, ..];

    /// <summary>With views. It reads only the start of the file.</summary>
    public List<DumpedCollection> Collections()
    {
        using var blocks = new BsonBlocks(path);
        return ReadList(blocks);
    }

    /// <summary>Streams them, and throws at the end if they don't match the checksum.</summary>
    public IEnumerable<BsonDocument> Documents(DumpedCollection collection)
    {
        using var blocks = new BsonBlocks(path);
        ReadList(blocks);
        var (what, count, checksum) = ($"the archive's copy of {collection.Namespace}", 0L, 0UL);
        while (true)
        {
            var head = blocks.Parse(Next(blocks, what) ?? throw blocks.Damaged(what), what);
            var isWanted = head.Text("db") == collection.Database && head.Text("collection") == collection.Name;
            while (Next(blocks, what) is { } bytes)
            {
                if (isWanted)
                {
                    checksum = Crc64.Append(checksum, bytes);
                    yield return blocks.Parse(bytes, $"document {++count} of {collection.Namespace}");
                }
            }

            if (isWanted && head.Flag("EOF"))
            {
                // As for mongorestore, 0 stands for no checksum.
                if (head.Number("CRC") is { } stated and not 0 && (ulong)stated != checksum)
                {
                    throw new InputException($"{path}: {what} doesn't match its checksum. Dump it again.");
                }

                yield break;
            }
        }
    }

    /// <summary>The namespaces among these that have documents. It reads no further than it must.</summary>
    public HashSet<string> Filled(IEnumerable<DumpedCollection> asked)
    {
        const string What = "the archive";
        using var blocks = new BsonBlocks(path);
        ReadList(blocks);
        var (open, filled) = (asked.Select(each => each.Namespace).ToHashSet(), new HashSet<string>());
        while (open.Count > 0)
        {
            var head = blocks.Parse(Next(blocks, What) ?? throw blocks.Damaged(What), What);
            var name = $"{head.Text("db")}.{head.Text("collection")}";
            open.ExceptWith(head.Flag("EOF") ? [name] : []);
            while (Next(blocks, What) is not null)
            {
                filled.UnionWith(open.Remove(name) ? [name] : []);
            }
        }

        return filled;
    }

    /// <summary>Null at the end of a run.</summary>
    private static byte[]? Next(BsonBlocks blocks, string what) => blocks.ReadInt32(what) switch
    {
        null => throw blocks.Damaged(what),
        EndOfRun => null,
        int length => blocks.ReadRest(length, what),
    };

    private List<DumpedCollection> ReadList(BsonBlocks blocks)
    {
        if (blocks.ReadInt32(List) != unchecked((int)0x8199E26D) || Next(blocks, List) is null)
        {
            throw new InputException($"{path} is not a file of mongodump --archive.");
        }

        var (collections, size) = (new List<DumpedCollection>(), 0L);
        while (Next(blocks, List) is { } bytes)
        {
            if ((size += bytes.Length) > MostListMegabytes << 20)
            {
                throw new InputException(
                    $"{path}: {List} is over the limit of {MostListMegabytes} MB. Dump fewer, with --db.");
            }

            var entry = blocks.Parse(bytes, List);
            collections.Add(new DumpedCollection(
                entry.Text("db") ?? throw blocks.Damaged(List),
                entry.Text("collection") ?? throw blocks.Damaged(List),
                entry.Text("metadata") ?? "")
            {
                File = path,
                IsInArchive = true,
            });
        }

        return collections;
    }
}
