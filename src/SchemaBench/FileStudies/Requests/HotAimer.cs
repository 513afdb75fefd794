using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// Steers one operation's parameters to the values of hot rows. A row is one record of each data set, and those
/// records are linked where the sets are.
/// </summary>
internal sealed class HotAimer
{
    private const int MostSharedKeys = 3;

    /// <summary>Added to a request's number for its repeat, so that a sequence gives it values of its own.</summary>
    private const int Repeats = 1000;

    private readonly OperationSpec operation;
    private readonly RequestAimer aimer;
    private readonly List<(string Parameter, string? Set)> filtered;
    private long requests;

    public HotAimer(OperationSpec operation, StudySpec study, FileData data)
    {
        (this.operation, aimer) = (operation, new(operation, study, data));

        // The first design is the plainest. Others also filter by values that it only stores, to find their copies.
        filtered =
        [
            .. from design in study.Designs.Where(each => each.Operations.ContainsKey(operation.Name)).Take(1)
               from command in design.Operations[operation.Name].Commands
               from use in ParameterUses.In(command)
               where use is { Field: not null, Role: not ParameterRole.Stored }
               select (use.Parameter, design.Collections.FirstOrDefault(c => c.Name == command.Collection)?.From),
        ];
    }

    /// <summary>The row from which a parameter takes its value; null to draw it.</summary>
    private delegate List<SourceRecord>? Way(ParameterMap parameter);

    /// <summary>Where whole requests are given, no others are made up from their parts.</summary>
    public bool IsGiven => operation.Examples.Count > 0;

    /// <summary>How many of its parameters can take the row's values.</summary>
    public int Fit(List<SourceRecord> row) => aimer.Parameters.Count(parameter => ValueIn(row, parameter) is not null);

    /// <summary>Requests of a write for the near row, each with the same request once more.</summary>
    public IEnumerable<(FileRequest First, FileRequest Again)> Writes(
        List<SourceRecord> near, List<SourceRecord> far, List<SourceRecord> third)
    {
        var keys = aimer.Parameters.Where(each => Selects(each) || each.Spec.Innermost is RefSpec).ToList();
        Way[] ways =
        [
            // A new record beside the near one, or that one removed.
            _ => near,

            // New values for it, twice over, so that two writes can disagree.
            each => keys.Contains(each) ? near : null,
            each => keys.Contains(each) ? near : null,

            // It is moved to where the far one is.
            each => Selects(each) ? near : far,

            // One key is shared and the others are not, as when two people like one post, or pay one account.
            .. from key in keys.Count > 1 ? keys.Take(MostSharedKeys) : []
               from other in (List<SourceRecord>[])[far, third]
               select (Way)(each => each == key ? near : keys.Contains(each) ? other : null),
        ];
        return ways.Select(way => Twice(Aim(way))).DistinctBy(pair => Steerable(pair.First.Params)).ToList();
    }

    /// <summary>Requests of a read that select the row: narrowly, and with every bound at its widest.</summary>
    public IEnumerable<BsonDocument> Reads(List<SourceRecord> row) => IsGiven
        ? []
        : [aimer.Complete(Aim(_ => row), 0), aimer.Complete(aimer.Widest().Merge(Aim(_ => row)), 0)];

    /// <summary>For each data set, the records that hold the most of the request's values.</summary>
    public IEnumerable<SourceRecord> Holders(FileRequest request, int most)
    {
        var holders =
            from parameter in aimer.Parameters
            from field in parameter.Fields
            from value in FieldPath.Values(request.Params[parameter.Name], default)
            from number in field.Holders[value]
            select new SourceRecord(field.Path.Set, number);
        return holders.CountBy(record => record).GroupBy(held => held.Key.Set).SelectMany(set =>
            set.OrderByDescending(held => held.Value).Take(most).Select(held => held.Key));
    }

    private bool Selects(ParameterMap parameter) => filtered.Exists(use => use.Parameter == parameter.Name);

    private BsonDocument Aim(Way rowOf) => new(
        from parameter in IsGiven ? [] : aimer.Parameters
        let value = rowOf(parameter) is { } row ? ValueIn(row, parameter) : null
        where value is not null
        select new BsonElement(parameter.Name, value));

    /// <summary>The data set that the parameter filters has the first say, as nearly every set has an _id.</summary>
    private BsonValue? ValueIn(List<SourceRecord> row, ParameterMap parameter) => parameter.Fields
        .OrderBy(field => !filtered.Contains((parameter.Name, field.Path.Set)))
        .SelectMany(field => row.Where(record => record.Set == field.Path.Set)
            .SelectMany(record => field.ValuesOf(record.Number)))
        .Select(parameter.Selecting)
        .FirstOrDefault(value => value is not null);

    private (FileRequest First, FileRequest Again) Twice(BsonDocument aim)
    {
        var (number, again) = (requests, requests + Repeats);
        requests++;
        var values = IsGiven ? aimer.Draw(number) : aimer.Complete(aim, number);
        var repeated = IsGiven ? values : aimer.Draw(again).Merge(Steerable(values), overwriteExistingElements: true);
        return (new(values) { Number = number }, new(repeated) { Number = again });
    }

    /// <summary>Without the values that are only ever drawn, such as a new id.</summary>
    private BsonDocument Steerable(BsonDocument values) => IsGiven
        ? values
        : new(aimer.Parameters.Where(each => each.Range is not null).Select(each => values.GetElement(each.Name)));
}
