using System.Net;
using System.Text.RegularExpressions;

namespace SchemaBench.Inputs;

/// <summary>Lists what a dump holds: an archive, a folder of mongodump, or a folder of exports.</summary>
internal static partial class DumpFiles
{
    private const int MostMetadataMegabytes = 16;

    /// <summary>Without the server's own collections. A folder's name stands for its database.</summary>
    public static List<DumpedCollection> List(string path)
    {
        var all = Directory.Exists(path) ? InFolders(path) : InFile(path);
        return all.FindAll(IsUsers) is { Count: > 0 } found
            ? found
            : throw new InputException(
                $"{path} holds no collection of an application. "
                + "Name mongodump's folder or --archive file, or a folder of .json or .csv exports.");
    }

    private static bool IsUsers(DumpedCollection each) => !each.IsSystem && each.Database != "admin";

    private static List<DumpedCollection> InFile(string path)
    {
        if (path == TextFile.StandardInput || !File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file or folder. The study reads the dump in place.");
        }

        try
        {
            using var bytes = TextFile.OpenBytes(path);
            return DumpArchive.IsArchive(bytes.Head)
                ? new DumpArchive(path).Collections()
                : throw new InputException(
                    $"{path} is not a file of mongodump --archive. For a .bson file or an export, name its folder. "
                    + "Unpack a zip or tar file first.");
        }
        catch (InvalidDataException)
        {
            throw TextFile.DamagedArchive(path);
        }
    }

    /// <summary>Beside the folders of its databases, mongodump writes only the oplog and a note of versions.</summary>
    private static List<DumpedCollection> InFolders(string path)
    {
        var inner = Directory.GetDirectories(path).Order(StringComparer.Ordinal).SelectMany(InFolder).ToList();
        var own = InFolder(path);
        return own.Count == 0 || inner.Exists(each => each.MetadataJson != "") ? inner : own;
    }

    private static List<DumpedCollection> InFolder(string folder)
    {
        var database = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var files = (
            from file in Directory.GetFiles(folder).Order(StringComparer.Ordinal)
            let name = FileName().Match(Path.GetFileName(file))
            where name.Success
            select (Path: file, Stem: name.Groups[1].Value, Kind: name.Groups[2].Value.ToLowerInvariant()))
            .Where(file => (file.Stem, file.Kind) is not ("prelude" or "study.schema", "json"))
            .ToLookup(file => file.Stem);
        return
        [
            .. from own in files
               let metadata = own.FirstOrDefault(file => file.Kind == "metadata.json").Path
               let dumped = own.FirstOrDefault(file => file.Kind == "bson").Path
               let exported = own.FirstOrDefault(file => file.Kind is not ("bson" or "metadata.json")).Path
               select Collection(database, own.Key, metadata, dumped, exported),
        ];
    }

    /// <summary>mongodump escapes a name as for a URL, and cuts a long one, which its metadata has whole.</summary>
    private static DumpedCollection Collection(
        string database, string stem, string? metadata, string? dumped, string? exported)
    {
        var text = metadata is null ? "" : TextFile.ReadAll(metadata, MostMetadataMegabytes).Trim();
        var name = (metadata ?? dumped) is null ? stem : WebUtility.UrlDecode(stem);
        var found = new DumpedCollection(database, name, text) { File = dumped ?? exported };
        return found with
        {
            Name = found.Metadata().Text("collectionName") ?? name,
            IsExported = dumped is null && exported is not null,
        };
    }

    [GeneratedRegex(
        @"\A([^.].*?)\.(metadata\.json|bson|json|jsonl|ndjson|csv|tsv)(?:\.gz)?\z",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex FileName();
}
