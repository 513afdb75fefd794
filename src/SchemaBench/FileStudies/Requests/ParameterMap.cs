using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>One parameter of an operation: what it may be, and which fields of the source it meets.</summary>
internal sealed class ParameterMap
{
    private const int MostGuessedFields = 4;

    public ParameterMap(string name, OperationSpec operation, StudySpec study, SourceSurvey survey)
    {
        (Name, Spec) = (name, operation.Parameters[name]);
        var uses = QueryFacts.Uses(study, operation).FindAll(use => use.Parameter == name);
        Role = RoleOf(uses);
        Shifts = [.. ValueShifts.In(study.CommandsOf(operation))];
        Thresholds = [.. QueryFacts.ConstantsBeside(name, study.CommandsOf(operation))];
        Paths = [.. uses.Select(use => use.Field).OfType<string>()];
        var names = Paths.Select(QueryFacts.LastName).ToList();
        var named = survey.Named(names)
            .OrderBy(field => names.IndexOf(QueryFacts.LastName(field.Path.Path)))
            .ToList();

        // A key that is only stored must stay as it is drawn, or it would clash with those that are there.
        var isNewKey = Spec.Innermost is not RefSpec
            && Role == ParameterRole.Stored
            && uses.Exists(use => use.Role == ParameterRole.Stored && IsUnique(use.Field, study));
        Range = isNewKey || Spec is ArraySpec { Item: ArraySpec } or ArraySpec { Most: 0 }
            ? null
            : ValueRange.Of(Spec.Innermost, survey) ?? MadeAlike(named, study);
        var isCount = uses.Count > 0 && uses.TrueForAll(use => use is { Field: null, Role: not ParameterRole.Key });
        Fields = Range is null || isCount ? [] : FieldsMet(named, survey);

        var isExact = survey.Named(QueryFacts.MatchedExactly(name, study, operation)).Any();
        Prefixes = isExact || Role is ParameterRole.Stored or ParameterRole.UpperBound
            ? null
            : PrefixMatches.Of(Spec.Innermost, Range, survey.Named(QueryFacts.Tested(study, operation)));
        if (Prefixes is not null && (Range is null || Prefixes.AreParts))
        {
            (IsPrefix, Role, Range, Fields) = (true, ParameterRole.Key, Prefixes.Range, Prefixes.Fields);
        }
    }

    public string Name { get; }

    public GeneratorSpec Spec { get; }

    public ParameterRole Role { get; }

    /// <summary>Of the value, or of an array's items. With null, it is only ever drawn.</summary>
    public ValueRange? Range { get; }

    public IReadOnlyList<SourceField> Fields { get; }

    /// <summary>The paths that statements compare it with or store it at.</summary>
    public IReadOnlyList<string> Paths { get; }

    /// <summary>Null unless its values start texts that its queries test.</summary>
    public PrefixMatches? Prefixes { get; }

    /// <summary>Whether it selects a record by the start of a text.</summary>
    public bool IsPrefix { get; }

    /// <summary>The constants that a statement compares it with.</summary>
    public IReadOnlyList<BsonValue> Thresholds { get; }

    /// <summary>How its statements may move it, or a field, before they compare the two.</summary>
    public IReadOnlyList<Func<BsonValue, BsonValue?>> Shifts { get; }

    public bool MayBeNull => Spec.NullRate + Spec.MissingRate > 0;

    /// <summary>The value that selects most, if it is a bound.</summary>
    public BsonValue? Widest => Role switch
    {
        ParameterRole.LowerBound => Range?.Lowest,
        ParameterRole.UpperBound => Range?.Highest,
        _ => null,
    };

    /// <summary>The value that only just selects a record which holds the given one; null if none does.</summary>
    public BsonValue? Selecting(BsonValue held)
    {
        if (IsPrefix)
        {
            return Prefixes!.Selecting(held);
        }

        if (Range is null || !SameValue.AreComparable(held, Range[Range.Floor(held)]))
        {
            return null;
        }

        var (floor, isExact) = (Range.Floor(held), Range.Allows(held));
        return Role switch
        {
            ParameterRole.LowerBound => floor < 0 ? null : Range[isExact ? floor - 1 : floor],
            ParameterRole.UpperBound => held.CompareTo(Range.Highest) > 0 ? null : Range[floor + 1],

            // A day, say, selects the times in it.
            _ => isExact || (floor >= 0 && (Range.IsStretch || held is BsonDateTime)) ? Range[floor] : null,
        };
    }

    /// <summary>The value as the parameter takes it: alone, or as the first item of an array that was drawn.</summary>
    public BsonValue Shaped(BsonValue value, BsonValue drawn) => Spec is ArraySpec array && !value.IsBsonNull
        ? value as BsonArray ?? new BsonArray(drawn is BsonArray { Count: > 0 } items
            ? items.Skip(1).Prepend(value)
            : Enumerable.Repeat(value, Math.Max(1, array.Least)))
        : value;

    /// <summary>The first design's use decides. One that is both bounds is the start of a window.</summary>
    private static ParameterRole RoleOf(List<ParameterUse> uses)
    {
        var roles = uses.Where(use => use.Role != ParameterRole.Stored && use.Field is not null)
            .Concat(uses.Where(use => use.Field is null))
            .GroupBy(use => use.Field, use => use.Role)
            .FirstOrDefault()?.Distinct().ToList();
        return roles switch
        {
            null when uses.Count > 0 => ParameterRole.Stored,
            [var only] => only,
            _ => ParameterRole.Key,
        };
    }

    private static bool IsUnique(string? field, StudySpec study) => field == "_id" || study.Designs
        .SelectMany(design => design.Collections)
        .SelectMany(collection => collection.Indexes)
        .Any(index => index.Flag("unique") && index["key"].AsBsonDocument.Names.SequenceEqual([field]));

    /// <summary>What a field's generator made, a parameter with the same generator could make too.</summary>
    private ValueRange? MadeAlike(List<SourceField> named, StudySpec study)
    {
        static GeneratorSpec? Plain(GeneratorSpec? spec) =>
            spec is null ? null : spec.Innermost with { MissingRate = 0, NullRate = 0 };

        GeneratorSpec? MakerOf(FieldPath path) => path.Steps.Aggregate<string, GeneratorSpec?>(
            new ObjectSpec(study.Data.First(set => set.Name == path.Set).Fields),
            (parent, step) => (parent?.Innermost as ObjectSpec)?.Fields.GetValueOrDefault(step));

        var alike =
            named.Where(field => Spec.Innermost is not SequenceSpec && Plain(MakerOf(field.Path)) == Plain(Spec));
        return ValueRange.Of(alike.SelectMany(field => field.Values), isWhole: false);
    }

    /// <summary>Where neither a ref nor a query names one, those whose values fall in its range.</summary>
    private List<SourceField> FieldsMet(List<SourceField> named, SourceSurvey survey)
    {
        bool Fits(SourceField field) => SameValue.AreComparable(field.Values[0], Range!.Highest);

        if (Spec.Innermost is RefSpec(var target, _))
        {
            // Nearly every set has an _id, and those of others mean nothing to this key.
            var linked = survey.LinkedWith(survey.Field(target)!);
            var others = named.Where(field => field.Path.Path != "_id" && Fits(field));
            return [.. named.Intersect(linked).Union(linked).Union(others)];
        }

        var met = named.FindAll(Fits);
        return met.Exists(field => field.Path.Path != "_id")
            ? met
            : [.. met.Union(survey.Fields.Where(field => Fits(field) && field.Values.Any(Range!.Spans))
                .OrderByDescending(field => (double)field.Values.Count(Range!.Spans) / field.Values.Count)
                .Take(MostGuessedFields))];
    }
}
