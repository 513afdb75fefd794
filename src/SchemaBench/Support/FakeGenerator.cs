using System.Reflection;
using System.Text.Json;
using Bogus;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Reaches the methods of Bogus by name, such as <c>name.fullName</c>, with their default arguments.</summary>
internal static class FakeGenerator
{
    private static readonly ThreadLocal<(Faker Faker, Stream Stream)> Fakers = new(() =>
    {
        var stream = new Stream();

        // Dates are relative to a fixed day, and not to the clock.
        var faker = new Faker("en")
        {
            Random = new StreamRandomizer(stream),
            DateTimeReference = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc),
        };
        return (faker, stream);
    });

    private static readonly Dictionary<string, (PropertyInfo Category, MethodInfo Method)> Methods = (
        from category in typeof(Faker).GetProperties()
        where category.PropertyType.IsSubclassOf(typeof(Bogus.DataSet)) || category.PropertyType == typeof(Randomizer)
        from method in category.PropertyType.GetMethods(
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
        where
            method is { IsSpecialName: false, IsGenericMethod: false }
            && method.GetParameters().All(parameter => parameter.IsOptional)
        where
            Type.GetTypeCode(method.ReturnType) is not (TypeCode.Object or TypeCode.UInt64)
            || method.ReturnType == typeof(string[])
            || method.ReturnType == typeof(Guid)
        select (Name: $"{Camel(category.Name)}.{Camel(method.Name)}", category, method))
        .DistinctBy(found => found.Name, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(found => found.Name, found => (found.category, found.method), StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<string> KnownNames => Methods.Keys;

    public static bool Knows(string name) => Methods.ContainsKey(name);

    public static BsonValue Make(string name, SeededRandom random)
    {
        var ((category, method), (faker, stream)) = (Methods[name], Fakers.Value);
        stream.Source = random;
        object?[] defaults = [.. method.GetParameters().Select(_ => Type.Missing)];
        return BsonTree.From(method.Invoke(category.GetValue(faker), defaults));
    }

    private static string Camel(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    /// <summary>Lets Bogus draw from a field's own stream, so that any record can be made by itself.</summary>
    private sealed class Stream : Random
    {
        public SeededRandom Source { get; set; } = new(0);

        public override int Next() => Source.Next(int.MaxValue);

        public override int Next(int maxValue) => Source.Next(maxValue);

        public override int Next(int minValue, int maxValue) => Source.Next(minValue, maxValue);

        public override void NextBytes(byte[] buffer) =>
            Array.ConvertAll(buffer, _ => (byte)Source.Next(256)).CopyTo(buffer, 0);

        public override double NextDouble() => Source.NextDouble();

        protected override double Sample() => Source.NextDouble();
    }

    private sealed class StreamRandomizer : Randomizer
    {
        public StreamRandomizer(Random stream) => localSeed = stream;
    }
}
