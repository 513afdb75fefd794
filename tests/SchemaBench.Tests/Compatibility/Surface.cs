using System.Reflection;
using System.Text.Json;

namespace SchemaBench.Tests.Compatibility;

/// <summary>Lists what programs and scripts can rely on, a line for each, to hold against a release's list.</summary>
internal static class Surface
{
    public static IEnumerable<string> PublicMembers(Assembly assembly) =>
        from type in assembly.GetExportedTypes()
        from member in type.GetMembers(
            BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
        where member is MethodBase { IsPublic: true } or MethodBase { IsFamily: true } or FieldInfo { IsPublic: true }
        let names = (member as MethodBase)?.GetParameters().Select(parameter => parameter.Name) ?? []
        select $"{type.FullName}: {member} {string.Join(' ', names)}".TrimEnd();

    public static IEnumerable<string> JsonFields(Type type, JsonSerializerOptions options, string path)
    {
        var info = options.GetTypeInfo(type);
        return info.ElementType is { } item
            ? JsonFields(item, options, path + "[]")
            : info.Properties.Where(field => field.Get is not null).SelectMany(field =>
                JsonFields(field.PropertyType, options, $"{path}.{field.Name}").Prepend($"{path}.{field.Name}"));
    }
}
