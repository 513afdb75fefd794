using System.Globalization;
using System.Text.Json;

namespace SchemaBench;

/// <summary>Reads a JSON file whole, with comments and trailing commas allowed.</summary>
internal static class JsonFile
{
    private const int MostMegabytes = 256;

    public static JsonElement Read(string path)
    {
        var text = TextFile.ReadAll(path, MostMegabytes);
        try
        {
            return JsonElement.Parse(
                text,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}:{error.LineNumber + 1}:{error.BytePositionInLine + 1}: this is not JSON, or it is cut short. "
                    + error.Message.Split(" LineNumber:")[0]);
        }
    }

    /// <summary>The named field, or an undefined element if there is no such field or this isn't an object.</summary>
    public static JsonElement Field(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    /// <summary>A finite number, whether or not it is in quotes.</summary>
    public static double? AsNumber(this JsonElement element) =>
        element.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(element.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var n)
        && double.IsFinite(n)
            ? n
            : null;

    public static string? AsText(this JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? element.GetString() : null;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];
}
