using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>
/// Makes an operation's requests that select given records. An aim is a document with values for only some of the
/// parameters, and the others are drawn as usual.
/// </summary>
internal sealed class RequestAimer(OperationSpec operation, StudySpec study, FileData data)
{
    public OperationSpec Operation => operation;

    public SourceSurvey Survey => data.SurveyFor(study);

    public IReadOnlyList<ParameterMap> Parameters =>
        field ??= [.. operation.Parameters.Keys.Select(name => new ParameterMap(name, operation, study, Survey))];

    public BsonDocument Draw(long number) => data.Make($"params of {operation.Name}", operation.Parameters, number);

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
    public BsonDocument? At(SourceRecord record, int choice, bool isWide)
    {
        var (aim, row) = (Widest(), Survey.Joined(record, choice));
        foreach (var parameter in Parameters)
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
                aim[parameter.Name] = values[choice % values.Count];
            }
        }

        return aim;
    }
}
