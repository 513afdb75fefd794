using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>A command with placeholders, and where its requests come from.</summary>
/// <param name="Command">As the design has it.</param>
/// <param name="Parameters">Empty if there are examples.</param>
/// <param name="Examples">Logged requests.</param>
internal sealed record Template(
    MongoCommand Command, IReadOnlyDictionary<string, GeneratorSpec> Parameters, IReadOnlyList<BsonDocument> Examples)
{
    /// <summary>A longer list would bury its query, so it is a parameter even if it never varies.</summary>
    private const int LongestInPlace = 20;

    /// <summary>How many of its requests do the work of one that was logged.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>What varies becomes a parameter, and each different request an example.</summary>
    public static Template WithExamples(RequestSet requests)
    {
        var (names, parameters) = (new UniqueNames(""), new List<(string Name, IReadOnlyList<BsonValue> Values)>());
        BsonValue Parameter(SlotValues slot)
        {
            // One value that a query uses twice is one parameter.
            if (parameters.Find(each => each.Values.SequenceEqual(slot.Values)).Name is not { } name)
            {
                parameters.Add((name = names.Take(DraftNames.OfParameter(slot.Slot)), slot.Values));
            }

            return Placeholder.For(name);
        }

        var command = requests.Fill(slot =>
            slot.Varies || slot.Values[0] is BsonArray { Count: > LongestInPlace } ? Parameter(slot) : slot.Values[0]);
        var examples = Enumerable.Range(0, parameters.Count == 0 ? 0 : requests.Count)
            .Select(i => new BsonDocument(parameters.Select(each => new BsonElement(each.Name, each.Values[i]))));
        return new(command, new Dictionary<string, GeneratorSpec>(), [.. examples.Distinct()]);
    }

    /// <param name="requests">The logged ones.</param>
    /// <param name="generator">Null for a slot that keeps its first value.</param>
    public static Template WithParameters(RequestSet requests, Func<SlotValues, GeneratorSpec?> generator)
    {
        var (names, parameters) = (new UniqueNames(""), new Dictionary<string, GeneratorSpec>());
        var command = requests.Fill(slot =>
        {
            if (generator(slot) is not { } drawn)
            {
                return slot.Values[0];
            }

            var name = names.Take(DraftNames.OfParameter(slot.Slot));
            parameters[name] = drawn;
            return Placeholder.For(name);
        });
        return new(command, parameters, []);
    }
}
