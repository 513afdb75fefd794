using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>A join of the read from whose result the read's own documents could keep something.</summary>
internal sealed class StoredJoin(Join join, CollectionSpec holder, CollectionSpec target, PatternInput input)
{
    public Join Join => join;

    /// <summary>The read's collection, which gets the new fields.</summary>
    public CollectionSpec Holder => holder;

    /// <summary>The collection that it joins.</summary>
    public CollectionSpec Target => target;

    /// <summary>The fields of the key in the holder.</summary>
    public List<StoredField> Local => join.Key.ConvertAll(part => new StoredField(holder.Name, part.Local!));

    /// <summary>The fields of the key in the target, in the same order.</summary>
    public List<StoredField> Foreign => join.Key.ConvertAll(part => new StoredField(target.Name, part.Foreign));

    /// <summary>The read's stages before the join.</summary>
    public Stage[] Before => input.Stages[..join.Start];

    /// <summary>The code of all operations, in which a new name must not occur.</summary>
    public string AllCode => string.Join('\n', input.Design.Operations.Values);

    /// <summary>Null where it declines.</summary>
    public static StoredJoin? Of(Join join, PatternInput input)
    {
        if (input.Collection(input.Command.Collection) is not { } holder
            || input.Collection(join.From) is not { } target)
        {
            return null;
        }

        var stored = new StoredJoin(join, holder, target, input);
        var reason = stored.WhyNotBetween() ?? stored.WhyNotByKey() ?? stored.WhyNotAgain();
        return reason is null ? stored : input.Decline<StoredJoin>(reason);
    }

    /// <summary>The first of the names that neither the holder's documents nor the text uses for anything.</summary>
    public string FreeName(string text, params string[] names)
    {
        var fields = input.FieldsOf(holder).Keys.Concat(Local.Select(field => field.Path)).Append("_id");
        var known = $"{text} {holder.Pipeline} {holder.Options} {string.Join(' ', fields)}";

        // Generated data has only the fields that are known. A numbered name isn't looked for in other data either:
        // if the check itself fails, no number would ever do.
        bool IsInData(string name) => input.FieldsOf(holder).Count == 0
            && names.Contains(name)
            && input.Facts.WhyFalse(Assumptions.Absent(new(holder.Name, name))) is not null;

        return NewNames.FirstFree(name => NewNames.IsIn(known, name) || IsInData(name), names);
    }

    public string FreeCollection(string name) => NewNames.FirstFree(input.Design.HasCollection, name);

    /// <summary>The join as the backfill runs it, with these stages for the matches.</summary>
    public Stage Lookup(string name, params IEnumerable<Stage> stages) => LookupIn(target.Name, name, stages);

    /// <summary>The same for seeding, where only the data set that the target is made from is there.</summary>
    public Stage SeedingLookup(string name, params IEnumerable<Stage> stages) =>
        LookupIn(target.From!, name, [.. target.Pipeline?.Stages ?? [], .. stages]);

    /// <summary>What the upkeep needs to follow the key both ways.</summary>
    public List<IndexSpec> Indexes() =>
    [
        .. CollectionEdits.IndexOn(target.Name, Foreign.Select(field => field.Path)),
        .. CollectionEdits.IndexOn(holder.Name, Local.Select(field => field.Path)),
    ];

    /// <summary>The design with new fields that only the read sees. Null where it declines.</summary>
    /// <param name="upkeep">What keeps them true.</param>
    /// <param name="seeding">The stages that add them to the holder's data set.</param>
    /// <param name="read">The read's new pipeline.</param>
    public DesignSpec? Store(JoinUpkeep upkeep, Stage[] seeding, Stage[] read)
    {
        if (Validators.RefusesNewFields(holder))
        {
            return input.Decline<DesignSpec>(
                $"the validator of {holder.Name} limits its documents' fields, and doesn't name {upkeep.Name}");
        }

        if (holder.Indexes.Any(index => (index.Document("weights") ?? []).Contains("$**")
            || index["key"].AsBsonDocument.Text("$**") == "text"))
        {
            return input.Decline<DesignSpec>($"a text search of {holder.Name} would look in {upkeep.Name} too");
        }

        if (input.Design.Collections.FirstOrDefault(KeepsWholeDocuments) is { } other)
        {
            return input.Decline<DesignSpec>($"{other.Name} keeps whole documents, and would show {upkeep.Name}");
        }

        var command = input.Finished(input.Command with { Pipeline = new(read) });
        var design = input.Design
            .With(input.Read.Name, new([command]))
            .WithCollection(holder with { Pipeline = holder.PipelineWith(seeding) })
            .WithCollection(new(upkeep.Locks, null, null, [], [], null));
        foreach (var field in upkeep.Fields)
        {
            if (new CopyHiding(holder.Name, field).In(design, input) is not { } hidden)
            {
                return null;
            }

            design = hidden;
        }

        return WriteExtender.Extend(design, upkeep, input);
    }

    /// <summary>Whether it is a summary of the holder with a first or last document in its rows.</summary>
    private bool KeepsWholeDocuments(CollectionSpec other) =>
        other.From == holder.From && input.IsSummary(other) && other.Pipeline?.Stages.Last().Reads is null;

    private string? WhyNotBetween()
    {
        if (holder.Name == target.Name)
        {
            return $"the join is from {holder.Name} to itself";
        }

        if (target.From is null)
        {
            return $"{target.Name} starts empty, so there is nothing to copy";
        }

        return join.As.Contains('.') ? $"the join puts {join.As} inside another field" : null;
    }

    /// <summary>Each row must still be a document of the holder, with its own key and the new fields unseen.</summary>
    private string? WhyNotByKey()
    {
        if (join.Key.Count == 0 || join.Key.Exists(part => part.Local is null))
        {
            return $"the join to {join.From} doesn't simply compare fields of the two collections";
        }

        if (Before.FirstOrDefault(stage => stage.Reads is null || stage.Writes is null) is { } reshaping)
        {
            return $"{reshaping.Name} comes before the join to {join.From}";
        }

        foreach (var (local, foreign, _) in join.Key)
        {
            if (Before.FirstOrDefault(stage => !stage.Preserves(local!)) is { } changing)
            {
                return $"the join to {join.From} starts from {local}, which an earlier {changing.Name} sets";
            }

            bool KeepsKey(Stage stage) => (stage.IsOneToOne || stage.Name == "$match") && stage.Preserves(foreign);
            if (target.Pipeline?.Stages.All(KeepsKey) == false)
            {
                return $"the design reshapes {target.Name}, so {foreign} doesn't find the same in its data set";
            }
        }

        return null;
    }

    /// <summary>A pattern is never applied to its own output.</summary>
    private string? WhyNotAgain()
    {
        foreach (var copy in (holder.Pipeline?.Stages ?? []).Select(stage => Join.At([stage], 0)).OfType<Join>())
        {
            if (Local.Find(field => field.Path.IsWithin(copy.As)) is { } copied)
            {
                return $"the join to {join.From} starts from {copied.Path}, which is itself a copy";
            }

            var isSameJoin = copy.From == target.From && Local.Exists(field => field.Path == copy.LocalField);
            if (isSameJoin && Before.Any(stage => stage.DependsOn(copy.As)))
            {
                return $"the query reads {copy.As}, which is a copy from {join.From} already";
            }
        }

        return null;
    }

    /// <summary>
    /// One field of the key is looked up as <c>foreignField</c>, and the others are compared after it. The patterns
    /// assume enough of the key that both ways to compare agree.
    /// </summary>
    private Stage LookupIn(string from, string name, IEnumerable<Stage> stages)
    {
        // A tenant is written before an id, and narrows less.
        var key = join.Key;
        var main = key.Find(part => part.Foreign == "_id" || part.Local == "_id") ?? key[^1];
        var (variables, tests) = (new BsonDocument(), new List<Predicate>());
        foreach (var part in key.Where(part => part != main))
        {
            var variable = UniqueNames.Free(NewNames.Word($"own.{part.Local}"), variables.Contains);
            variables[variable] = "$" + part.Local;
            tests.Add(Predicate.Expr(Call("$eq", "$" + part.Foreign, "$$" + variable)));
        }

        var fields = Join.Lookup(from, main.Local!, main.Foreign, name).Fields.With("let", variables);
        return new Join(0, fields, JoinKind.List).WithStages([.. Filters.Match(tests), .. stages]);
    }
}
