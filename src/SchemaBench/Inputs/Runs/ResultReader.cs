using System.Text.Json;
using SchemaBench.Results;

namespace SchemaBench.Inputs;

/// <summary>Opens a saved run. Fields that it doesn't know are ignored, and those added later are optional.</summary>
internal static class ResultReader
{
    /// <summary>From a run's folder, or its <c>result.json</c> under any name.</summary>
    public static RunResult Read(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, RunResult.FileName) : path;
        return From(JsonFile.Read(file), file);
    }

    public static bool IsResult(JsonElement json) =>
        json.Field("formatVersion").AsNumber() is not null && json.Field("studies").ValueKind == JsonValueKind.Array;

    public static RunResult From(JsonElement json, string file)
    {
        if (json.Field("formatVersion").AsNumber() is > RunResult.CurrentFormat and var version)
        {
            throw new InputException($"{file} has format {version}, from a newer SchemaBench. Upgrade to open it.");
        }

        return IsResult(json)
            ? Deserialize<RunResult>(json, file)
            : throw new InputException($"{file} is not a SchemaBench result. Name a run's folder or its result.json.");
    }

    public static T Deserialize<T>(JsonElement json, string file)
    {
        try
        {
            if (HasNullItem(json))
            {
                throw new JsonException("A list holds a null.");
            }

            return json.Deserialize<T>(ResultJson.Options)!;
        }
        catch (JsonException error)
        {
            throw new InputException($"{file} is damaged at {error.Path ?? "$"}: {error.Message.Split(" Path:")[0]}");
        }
    }

    /// <summary>The serializer checks fields for null, but not the items of lists.</summary>
    private static bool HasNullItem(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object
            ? json.EnumerateObject().Any(field => HasNullItem(field.Value))
            : json.Items().Any(item => item.ValueKind == JsonValueKind.Null || HasNullItem(item));
}
