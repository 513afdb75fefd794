using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Turns a typed answer or request into BSON, the one form in which they are compared and shown.</summary>
internal static class BsonTree
{
    private static readonly ConcurrentDictionary<Type, (string Name, Func<object, object?> Read)[]> Members = new();

    public static BsonValue From(object? value) => value switch
    {
        null => BsonNull.Value,
        BsonValue bson => bson,
        Enum or char or TimeSpan or TimeOnly => FormattableString.Invariant($"{value}"),
        DateOnly day => day.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc),
        DateTime time => time.Kind == DateTimeKind.Unspecified ? DateTime.SpecifyKind(time, DateTimeKind.Utc) : time,
        DateTimeOffset time => time.UtcDateTime,
        Guid id => new BsonBinaryData(id, GuidRepresentation.Standard),
        IConvertible or byte[] or ObjectId or Decimal128 => BsonTypeMapper.MapToBsonValue(value),
        IDictionary map => new BsonDocument(map.Keys.Cast<object>()
            .Select(key => new BsonElement(FormattableString.Invariant($"{key}"), From(map[key])))),
        IEnumerable items => new BsonArray(items.Cast<object?>().Select(From)),
        _ => new BsonDocument(Members.GetOrAdd(value.GetType(), MembersOf)
            .Select(member => new BsonElement(member.Name, From(member.Read(value))))),
    };

    private static (string, Func<object, object?>)[] MembersOf(Type type)
    {
        const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;
        (string Name, Func<object, object?> Read)[] members =
        [
            .. type.GetProperties(Public).Where(p => p.GetIndexParameters().Length == 0)
                .Select(p => (p.Name, (Func<object, object?>)p.GetValue)),
            .. type.GetFields(Public).Select(f => (f.Name, (Func<object, object?>)f.GetValue)),
        ];

        // Any two of them would count as equal.
        return members.Length == 0
            ? throw new NotSupportedException($"{type.Name} has no public properties or fields to compare.")
            : [.. members.Select(member => (JsonNamingPolicy.CamelCase.ConvertName(member.Name), member.Read))];
    }
}
