using MongoDB.Bson;

namespace SchemaBench.FileStudies;

/// <summary>Picks the records on which a study file's writes are to meet, and the few others that those need.</summary>
internal sealed class HotSpotFinder(FileStudy study, FileData data)
{
    /// <summary>A write that changes only some records, such as unpaid orders, may need several.</summary>
    private const int Rounds = 5;

    private const int Candidates = 200;
    private const int Neighbours = 3;

    /// <summary>Ends a chain of links, such as that from each reply to its parent.</summary>
    private const int MostRecords = 300;

    private readonly SourceSurvey survey = data.SurveyFor(study.Spec);

    private readonly Dictionary<Operation, HotAimer> aimers = study.Operations.Zip(study.Spec.Operations)
        .ToDictionary(pair => (Operation)pair.First, pair => new HotAimer(pair.Second, study.Spec, data));

    public HotSpot Find()
    {
        var writers = aimers.Where(pair => pair.Key is IWrite).Select(pair => pair.Value).ToList();
        var rows = Enumerable.Range(0, Candidates).Select(Row)
            .OrderByDescending(row => writers.Sum(aimer => aimer.Fit(row)))
            .Take(2 * Rounds)
            .ToList();
        List<IReadOnlyList<HotWrite>> rounds =
            [.. Enumerable.Range(0, Rounds).Select(round => Writes(rows, near: 2 * round, far: (2 * round) + 1))];

        // The first row gets company in its groups, and the others are left to be the last of theirs.
        var holders = rounds[0].GroupBy(hot => hot.Write).SelectMany(same =>
        {
            var aimer = aimers[(Operation)same.Key];
            return (aimer.IsGiven ? same : same.Take(1)).SelectMany(hot => aimer.Holders(hot.Request, Neighbours));
        });
        return new(data.Only(WithLinked(rows.SelectMany(row => row).Concat(holders))), rounds, Reads(rows));
    }

    /// <summary>From the largest set, whose records mostly name those of the others.</summary>
    private List<SourceRecord> Row(int number)
    {
        var row = new List<SourceRecord>();
        foreach (var records in Spread)
        {
            if (!row.Exists(record => record.Set == records[0].Set))
            {
                var joined = survey.Joined(records[number % records.Count], choice: 0);
                row.AddRange([.. joined.ExceptBy(row.Select(record => record.Set), record => record.Set)]);
            }
        }

        return row;
    }

    private List<List<SourceRecord>> Spread => field ??=
    [
        .. study.Spec.Data.Select(set => survey.SpreadOver(set.Name).ToList())
            .Where(records => records.Count > 0)
            .OrderByDescending(records => records.Count),
    ];

    private List<HotWrite> Writes(List<List<SourceRecord>> rows, int near, int far) =>
    [
        .. from pair in aimers
           where pair.Key is IWrite
           from ends in ((int From, int To)[])[(near, far), (far, near)]
           from requests in pair.Value.Writes(rows[ends.From], rows[ends.To], rows[(ends.From + 2) % rows.Count])
           select new HotWrite((IWrite)pair.Key, requests.First, requests.Again, ends.From),
    ];

    private List<ReadCheck> Reads(List<List<SourceRecord>> rows) =>
    [
        .. from pair in aimers
           where pair.Key is IRead
           from values in rows.Take(2).SelectMany(pair.Value.Reads).Distinct()
           select new ReadCheck((IRead)pair.Key, new FileRequest(values)),
    ];

    /// <summary>The records, and those that they refer to.</summary>
    private List<SourceRecord> WithLinked(IEnumerable<SourceRecord> records)
    {
        var all = records.Distinct().ToList();
        var links = QueryFacts.Links(study.Spec).ToLookup(link => link.From.Set);
        for (var i = 0; i < all.Count && all.Count < MostRecords; i++)
        {
            foreach (var (from, to) in links[all[i].Set])
            {
                foreach (var key in survey.Field(from)?.ValuesOf(all[i].Number) ?? [])
                {
                    var holders = HoldersOf(to, key);
                    all.AddRange(holders.Intersect(all).Any() ? [] : holders.Take(1));
                }
            }
        }

        return all;
    }

    private List<SourceRecord> HoldersOf(FieldPath path, BsonValue key) =>
        [.. (survey.Field(path)?.Holders[key] ?? []).Select(number => new SourceRecord(path.Set, number))];
}
