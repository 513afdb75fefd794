using MongoDB.Bson;

namespace SchemaBench;

/// <summary>The collection methods of the old shell that mongosh still has.</summary>
internal static class OlderMethods
{
    /// <summary>Today's form of a call to one of the older methods.</summary>
    public static ShellCall Modern(ShellCall call)
    {
        static BsonDocument Without(BsonDocument options, params string[] names) =>
            new(options.Where(option => !names.Contains(option.Name)));
        static bool Replaces(BsonValue change) => change is BsonDocument fields && !fields.FirstName().StartsWith('$');

        switch (call.Method, call.Arguments)
        {
            case ("count", var arguments):
                return call.As("countDocuments", arguments);
            case ("insert", var arguments):
                return call.As(arguments is [BsonArray, ..] ? "insertMany" : "insertOne", arguments);
            case ("remove", [var filter, BsonBoolean justOne]):
                return call.As(justOne.Value ? "deleteOne" : "deleteMany", filter);
            case ("remove", _):
                var one = call.Document(1).Flag("justOne") ? "deleteOne" : "deleteMany";
                return call.As(one, call.Needed(0, "a filter"), Without(call.Document(1), "justOne"));
            case ("update", _):
                var (change, options) = (call.Needed(1, "the change"), call.Document(2));
                var update = options.Flag("multi") ? "updateMany" : Replaces(change) ? "replaceOne" : "updateOne";
                return call.As(update, call.Document(0), change, Without(options, "multi"));
            case ("findAndModify", _):
                var all = call.Document(0);
                var rest = new BsonDocument(Without(all, "query", "update", "remove").Select(part => new BsonElement(
                    part.Name switch { "fields" => "projection", "new" => "returnNewDocument", var same => same },
                    part.Value)));
                var query = all.GetValue("query", BsonNull.Value);
                return all.Flag("remove") ? call.As("findOneAndDelete", query, rest)
                    : all.GetValue("update", null) is { } given
                        ? call.As(Replaces(given) ? "findOneAndReplace" : "findOneAndUpdate", query, given, rest)
                    : throw call.Mistake("findAndModify() needs 'update' or 'remove: true'.");
            default:
                throw call.Mistake(ShellMethods.Unknown(call.Method));
        }
    }
}
