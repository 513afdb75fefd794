using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// Makes an operation's requests that select given records. An aim is a document with values for only some of the
/// parameters, and the others are drawn as usual.
/// </summary>
internal sealed class RequestAimer(OperationSpec operation, StudySpec study, FileData data)
{
    public SourceSurvey Survey => data.SurveyFor(study);

    public IReadOnlyList<ParameterMap> Parameters =>
        field ??= [.. operation.Parameters.Keys.Select(name => new ParameterMap(name, operation, study, Survey))];

    public BsonDocument Draw(long number) => operation.Examples is { Count: > 0 } examples
        ? examples[(int)(number % examples.Count)]
        : data.Make($"params of {operation.Name}", operation.Parameters, number);

    public BsonDocument Complete(BsonDocument aim, long number)
    {
        var request = Draw(number);
        foreach (var parameter in Parameters.Where(parameter => aim.Contains(parameter.Name)))
        {
            request[parameter.Name] = parameter.Shaped(aim[parameter.Name], request[parameter.Name]);
        }

        return request;
    }

    /// <summary>Every bound at its widest.</summary>
    public BsonDocument Widest() =>
        new(Parameters.Where(each => each.Widest is not null).Select(each => new BsonElement(each.Name, each.Widest)));

    /// <summary>Null if no request that the parameters allow selects the record.</summary>
    /// <param name="record">Parameters that meet other sets get the values of the records that it is linked to.</param>
    /// <param name="choice">Picks among several linked records, fields or items.</param>
    /// <param name="isWide">Whether bounds are at their widest, or just around the record.</param>
    /// <param name="except">A parameter that the caller sets itself.</param>
    public BsonDocument? At(SourceRecord record, int choice, bool isWide, ParameterMap? except = null)
    {
        var (aim, row) = (Widest(), Survey.Joined(record, choice));
        foreach (var parameter in Parameters.Where(parameter => parameter != except))
        {
            // The nearest record that has any of the fields decides.
            var held = row
                .Select(near => parameter.Fields.Where(field => field.Path.Set == near.Set)
                    .SelectMany(field => field.ValuesOf(near.Number)).ToList())
                .FirstOrDefault(values => values.Count > 0, []);
            var values = held.Select(parameter.Selecting).OfType<BsonValue>().Distinct().ToList();
            if (values.Count == 0 && held.Count > 0 && parameter.Role != ParameterRole.Stored)
            {
                return null;
            }

            if (values.Count > 0 && !(isWide && parameter.Widest is not null))
            {
                aim[parameter.Name] = Pick(parameter, values, held, choice);
            }
        }

        return aim;
    }

    private static BsonValue Pick(ParameterMap parameter, List<BsonValue> values, List<BsonValue> held, int choice)
    {
        // A list takes several of the record's own items, from the last, which a cap would lose first.
        if (parameter.Spec is ArraySpec array && values.Count >= Math.Max(2, array.Least) && choice % 3 < 2)
        {
            return new BsonArray(values.TakeLast(choice % 3 == 0 ? array.Most : Math.Max(1, array.Least)));
        }

        // An item that the record holds twice tells more than the others.
        var twice = values.Find(value => held.Count(value.Equals) > 1);
        return twice is not null && choice % 4 < 3 ? twice : values[choice % values.Count];
    }
}
