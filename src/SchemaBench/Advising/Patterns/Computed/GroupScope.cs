using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>What may differ from one run of a pipeline to the next.</summary>
/// <param name="Input">The read, for its parameters.</param>
/// <param name="Variables">Those of the joins around it, each with whether it is always a midnight.</param>
internal sealed record GroupScope(PatternInput Input, IReadOnlyDictionary<string, bool> Variables)
{
    /// <summary>The scope inside a <c>let</c>.</summary>
    public GroupScope With(BsonDocument? let)
    {
        var variables = new Dictionary<string, bool>(Variables);
        foreach (var variable in let ?? [])
        {
            variables[variable.Name] = WholeDays.IsMidnight(variable.Value, this);
        }

        return this with { Variables = variables };
    }

    /// <summary>Whether it depends on the document alone, so that it can be worked out ahead.</summary>
    public bool IsFixed(BsonValue value) =>
        Terms.IsRepeatable(value)
        && !Placeholder.NamesIn(value).Any()
        && !Expressions.References(value).Any(each => each[1] == '$' && Variables.ContainsKey(Dotted.Head(each[2..])));
}
