using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// Writes that meet on one key with their times, versions or scores out of order. A design that should keep the
/// latest or the highest, and simply overwrites, is right until they do.
/// </summary>
internal sealed class MeetingWrites(RequestAimer aimer, OperationSpec operation, StudySpec study)
{
    private const int FewValues = 64;

    /// <summary>With fewer chosen writes than this, only the likeliest parameter is put out of order.</summary>
    private const int ManyWrites = 60;

    private List<ParameterMap> Keys => field ??= FindKeys();

    /// <summary>Those to send before the other chosen writes, and those to send after them.</summary>
    public (List<BsonDocument> Early, List<BsonDocument> Late) For(int most)
    {
        var (early, late) = (new List<BsonDocument>(), new List<BsonDocument>());
        if (Keys.Exists(key => key.Spec is SequenceSpec or RefSpec { IsUnique: true }))
        {
            return (early, late);
        }

        var ranked = aimer.Parameters.Except(Keys)
            .Where(each => each is { Spec: not ArraySpec, Range.IsStretch: true } && each.Range.Count > 2)
            .Where(each => each.Spec is DateSpec || each.Widest is not null || (most >= ManyWrites && Keys.Count > 0))
            .OrderBy(each => (each.Widest is null, each.Spec is not DateSpec));
        foreach (var (turn, parameter) in ranked.Take(most < ManyWrites ? 1 : 2).Index())
        {
            // Each series has a write that comes just too late, one that comes far too late, or both.
            var (top, middle, far) = (parameter.Range!.Count - 1, parameter.Range.Count / 2, parameter.Range.Count / 4);
            (MayGoFirst(parameter) ? early : late).AddRange([
                .. Series(HeldKey(3 * turn), parameter, middle, middle - 1, middle + far, middle + (far / 2)),
                .. Series(NewKey(3 * turn + 1), parameter, middle, middle - far),
            ]);

            // These beat whatever is stored, and end in a tie.
            late.AddRange(Series(HeldKey(3 * turn + 2), parameter, top - 1, top - 2, top, 0, top));
        }

        return ([.. early.Take(most)], [.. late.Take(most)]);
    }

    /// <summary>The parameters by which the first design that has any finds its documents.</summary>
    private List<ParameterMap> FindKeys()
    {
        foreach (var code in study.Designs.Select(design => design.Operations.GetValueOrDefault(operation.Name)))
        {
            var uses = (code?.Commands ?? []).SelectMany(ParameterUses.In).ToList();
            var keys = aimer.Parameters.Where(each => each.Widest is null && uses.Exists(use =>
                use is { Role: ParameterRole.Key, Field: not null } && use.Parameter == each.Name)).ToList();
            if (keys.Count > 0)
            {
                return keys;
            }
        }

        return [.. aimer.Parameters.Where(each => each.Spec is RefSpec)];
    }

    /// <summary>
    /// A write on a range would use up the data, and one that the reference refuses as a duplicate ends the check.
    /// </summary>
    private bool MayGoFirst(ParameterMap parameter)
    {
        var reference = study.Designs.First(design => design.Operations.ContainsKey(operation.Name));
        var commands = reference.Operations[operation.Name].Commands;
        var isUnique = reference.Collections.SelectMany(each => each.Indexes).Any(index =>
            index.Flag("unique") && !index["key"].AsBsonDocument.Names.Intersect(parameter.Paths).Any());
        return !commands.Any(command => command.Kind switch
        {
            CommandKind.DeleteMany or CommandKind.UpdateMany => parameter.Widest is not null,
            CommandKind.Insert => isUnique || ParameterUses.In(command).Exists(use => use.Field == "_id"),
            _ => false,
        });
    }

    /// <summary>The keys of a record, or else drawn ones.</summary>
    private BsonDocument HeldKey(int number)
    {
        var records = Keys.SelectMany(key => key.Fields.Take(1)).Take(1)
            .SelectMany(each => aimer.Survey.SpreadOver(each.Path.Set)).Skip(2 + number).Take(20);
        var held = records.Select(record => aimer.At(record, 0, isWide: true)).FirstOrDefault(aim => aim is not null);
        var values = new BsonDocument(held ?? []).Merge(aimer.Draw(number));
        return new(Keys.Select(key => new BsonElement(key.Name, values[key.Name])));
    }

    /// <summary>Where the parameters allow it, one that no record has.</summary>
    private BsonDocument NewKey(int number) => HeldKey(number).Merge(
        new BsonDocument(
            from key in Keys
            from value in (key.Range?.All() ?? []).Take(100_000)
                .Where(value => !key.Fields.Any(each => each.Holders.Contains(value))).TakeLast(1)
            select new BsonElement(key.Name, value)),
        overwriteExistingElements: true);

    /// <summary>Other parameters with few values change at each write, so that it shows which one won.</summary>
    private IEnumerable<BsonDocument> Series(BsonDocument key, ParameterMap ordered, params Int128[] positions) =>
        positions.Select((position, turn) => new BsonDocument(key.Elements)
            .Set(ordered.Name, ordered.Range![position])
            .Merge(new BsonDocument(
                from other in aimer.Parameters
                where other.Range?.Count <= FewValues
                select new BsonElement(other.Name, other.Range![turn % other.Range.Count]))));
}
