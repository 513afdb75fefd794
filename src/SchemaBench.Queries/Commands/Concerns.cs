using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>
/// Reads the options <c>readConcern</c>, <c>writeConcern</c> and <c>readPreference</c>, in the forms that mongosh and
/// the Node.js driver take. An absent option gives null, and a malformed one a <see cref="FormatException"/>.
/// </summary>
internal static class Concerns
{
    public static readonly string[] OfReads = ["readConcern", "readPreference"];

    public static readonly string[] All = [.. OfReads, "writeConcern"];

    private static readonly string[] Levels = ["local", "available", "majority", "linearizable", "snapshot"];

    private static readonly string[] Modes =
        ["primary", "primaryPreferred", "secondary", "secondaryPreferred", "nearest"];

    public static void Check(BsonDocument options) =>
        _ = (ReadConcernIn(options), WriteConcernIn(options), ReadPreferenceIn(options));

    public static ReadConcern? ReadConcernIn(BsonDocument options)
    {
        if (FieldsOf(options, "readConcern", "level") is not { ElementCount: > 0 } fields)
        {
            return null;
        }

        return new ReadConcern(Enum.Parse<ReadConcernLevel>(OneOf(fields, "level", Levels), ignoreCase: true));
    }

    public static WriteConcern? WriteConcernIn(BsonDocument options)
    {
        var fields = FieldsOf(options, "writeConcern", "w", "j", "journal", "wtimeout", "wtimeoutMS", "fsync");
        if (fields is null)
        {
            return null;
        }

        WriteConcern.WValue? members = fields.GetValue("w", null) switch
        {
            null => null,
            BsonString { Value: not "" } mode => new WriteConcern.WMode(mode.Value),
            { IsNumeric: true } count when count.ToDouble() is >= 0 and <= 50 => count.ToInt32(),
            _ => throw new FormatException("A write concern's w is a number of members, or a name such as 'majority'."),
        };
        var limit = fields.Number("wtimeout") ?? fields.Number("wtimeoutMS");
        var journal = fields.GetValue("j", null) ?? fields.GetValue("journal", null) ?? fields.GetValue("fsync", null);
        return new WriteConcern(
            w: members,
            wTimeout: limit > 0 ? TimeSpan.FromMilliseconds(Math.Min(limit.Value, int.MaxValue)) : (TimeSpan?)null,
            journal: journal?.ToBoolean());
    }

    public static ReadPreference? ReadPreferenceIn(BsonDocument options)
    {
        if (FieldsOf(options, "readPreference", "mode", "tags", "maxStalenessSeconds") is not { } fields)
        {
            return null;
        }

        var mode = Enum.Parse<ReadPreferenceMode>(OneOf(fields, "mode", Modes), ignoreCase: true);
        var tags = fields.GetValue("tags", BsonNull.Value) switch
        {
            BsonNull => [],
            BsonArray sets when sets.All(set => set.IsBsonDocument) => sets.Select(TagsOf).ToList(),
            _ => throw new FormatException("A read preference's tags are an array, such as [{ region: 'east' }]."),
        };
        var staleness = fields.Number("maxStalenessSeconds") is > 0 and <= int.MaxValue and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : (TimeSpan?)null;
        return mode == ReadPreferenceMode.Primary && (tags.Count > 0 || staleness is not null)
            ? throw new FormatException("The read preference 'primary' takes no tags and no maxStalenessSeconds.")
            : new ReadPreference(mode, tags, staleness);
    }

    private static TagSet TagsOf(BsonValue set) =>
        new(set.AsBsonDocument.Select(tag => new Tag(tag.Name, $"{tag.Value}")));

    /// <summary>A value that is no document stands for the first of the known fields.</summary>
    private static BsonDocument? FieldsOf(BsonDocument options, string name, params string[] known)
    {
        if (options.GetValue(name, null) is not { IsBsonNull: false } value)
        {
            return null;
        }

        var fields = value as BsonDocument ?? new(known[0], value);
        return fields.Names.Except(known).FirstOrDefault() is { } unknown
            ? throw new FormatException($"{name} has no field '{unknown}'. Known: {string.Join(", ", known)}.")
            : fields;
    }

    private static string OneOf(BsonDocument fields, string name, string[] known) =>
        fields.Text(name) is { } text && known.Contains(text)
            ? text
            : throw new FormatException(
                $"Unknown {name} '{fields.GetValue(name, "")}'. Known: {string.Join(", ", known)}.");
}
