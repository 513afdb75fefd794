using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Chooses the collection of an archive that a data set means, and reads it.</summary>
internal static class ArchiveImporter
{
    /// <param name="path">The archive.</param>
    /// <param name="named">The study's <c>collection</c>, with or without its database.</param>
    /// <param name="set">The data set's name, which decides where there are several and none is named.</param>
    public static IEnumerable<BsonDocument> Read(string path, string? named, string? set)
    {
        var archive = new DumpArchive(path);
        var collection = Choose(archive.Collections(), path, named, set);
        if (collection.IsView || collection.IsTimeSeries)
        {
            var what = collection.IsView ? "a view, without documents" : "a time series, as the server's buckets";
            throw new InputException($"{path} holds {collection.Namespace} as {what}. Export it with mongoexport.");
        }

        return archive.Documents(collection);
    }

    private static DumpedCollection Choose(List<DumpedCollection> all, string path, string? named, string? set)
    {
        var users = all.Exists(each => !each.IsSystem) ? all.FindAll(each => !each.IsSystem) : all;
        var name = named ?? set;
        var matches = all.FindAll(each => each.Namespace == name) is [var exact]
            ? [exact]
            : all.FindAll(each => each.Name == name);
        if (matches is [var match])
        {
            return match;
        }

        if (named is null && users.FindAll(each => !each.IsView) is [var only])
        {
            return only;
        }

        var choices = (matches.Count > 1 ? matches : users).ConvertAll(each => each.Namespace);
        var listed = string.Join(", ", choices.Take(20)) + (choices.Count > 20 ? " and more" : "");
        var problem = named is not null && matches.Count == 0 ? $"no collection '{named}'" : "more than one collection";
        throw new InputException(choices.Count == 0
            ? $"{path} holds no collections. Check mongodump's --db and --collection, and dump it again."
            : $"{path} holds {problem}. Set 'collection' to one of these: {listed}.");
    }
}
