using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A stage of a pipeline. One that isn't known here, or isn't well formed, is kept whole.</summary>
internal sealed record Stage(BsonValue Body)
{
    public Stage(string name, BsonValue argument)
        : this(new BsonDocument(name, argument))
    {
    }

    /// <summary>Such as <c>$match</c>; empty unless the stage is a document with one field.</summary>
    public string Name => Body is BsonDocument { ElementCount: 1 } stage ? stage.GetElement(0).Name : "";

    public BsonValue Argument => Name == "" ? Body : Body[0];

    /// <summary>The argument, or an empty document where that is no document.</summary>
    public BsonDocument Fields => Argument as BsonDocument ?? [];

    /// <summary>Whether it stores its rows in a collection.</summary>
    public bool IsOutput => Name is "$out" or "$merge";

    public bool IsSet => Name is "$set" or "$addFields";

    /// <summary>Whether it gives one row for each that reaches it, in the same order.</summary>
    public bool IsOneToOne => IsSet || Name is "$project" or "$unset" or "$lookup";

    /// <summary>The predicates of a <c>$match</c> that must all hold; none for any other stage.</summary>
    public List<Predicate> Conjuncts => Name == "$match" ? Filters.Conjuncts(Argument) : [];

    /// <summary>Null for any stage but a <c>$project</c>.</summary>
    public Projection? Projection => Name == "$project" ? new(Fields) : null;

    /// <summary>The path of an <c>$unwind</c> that doesn't number its rows; null for any other stage.</summary>
    public string? UnwoundPath => Name == "$unwind" && !Fields.Contains("includeArrayIndex")
        ? Fields.GetValue("path", Argument).AsPath()
        : null;

    /// <summary>Whether it is an <c>$unwind</c> that keeps a row whose list is empty, null or missing.</summary>
    public bool PreservesEmpty => Name == "$unwind" && Fields.Flag("preserveNullAndEmptyArrays");

    /// <summary>The expressions that a <c>$group</c> groups by; none for any other stage.</summary>
    public BsonValue[] GroupKeys => Name == "$group" && Fields.GetValue("_id", null) is { } key
        ? key.IsObject() ? [.. key.Children()] : [key]
        : [];

    /// <summary>The fields of a <c>$group</c> other than its key; none for any other stage.</summary>
    public IEnumerable<BsonElement> Accumulators => Name == "$group" ? Fields.Where(part => part.Name != "_id") : [];

    /// <summary>
    /// The other collection that it reads or writes: a name, or a document that names a database too.
    /// </summary>
    public BsonValue? OtherCollection => Name switch
    {
        "$out" => Argument,
        "$merge" => Fields.GetValue("into", Argument),
        "$unionWith" => Argument.IsBsonDocument ? Fields.GetValue("coll", null) : Argument,
        "$lookup" or "$graphLookup" => Fields.GetValue("from", null),
        _ => null,
    };

    /// <summary>The field of the other collection that a join looks rows up by.</summary>
    public string? ForeignField => Fields.Text("foreignField")
        ?? Fields.Text("connectToField")
        ?? Join.At([this], 0)?.Key.FirstOrDefault()?.Foreign;

    /// <summary>The fields of its argument that hold a pipeline, or ought to.</summary>
    public IEnumerable<BsonElement> PipelineFields =>
        Fields.Where(part => Name == "$facet" || (Name is "$lookup" or "$unionWith" && part.Name == "pipeline"));

    public IEnumerable<Pipeline> Pipelines =>
        PipelineFields.Select(part => part.Value).OfType<BsonArray>().Select(stages => new Pipeline(stages));

    /// <summary>The paths that it reads in the rows that reach it; null where that may be any.</summary>
    public IReadOnlySet<string>? Reads => StageEffects.PathsRead(this);

    /// <summary>The paths that it sets or removes; null where it may change any.</summary>
    public IReadOnlySet<string>? Writes => StageEffects.PathsWritten(this);

    public Stage WithPipelines(Func<Pipeline, Pipeline> change)
    {
        var fields = new BsonDocument(Fields.Elements);
        foreach (var part in PipelineFields.Where(part => part.Value.IsBsonArray))
        {
            fields[part.Name] = change(new Pipeline(part.Value.AsBsonArray)).Body;
        }

        return Pipelines.Any() ? new Stage(Name, fields) : this;
    }

    /// <summary>
    /// With each part changed that the server evaluates: an <c>$expr</c>, a join's <c>let</c>, or the whole argument
    /// of a stage such as <c>$set</c>. The pipelines inside it stay.
    /// </summary>
    public Stage WithExpressions(Func<BsonValue, BsonValue> change) => Name switch
    {
        "$match" => new(Name, InFilter(Argument, change)),
        "$lookup" when Fields.Document("let") is { } variables => new(Name, Fields.With("let", change(variables))),
        "$set" or "$addFields" or "$project" or "$group" or "$replaceRoot" or "$replaceWith" =>
            new(Name, change(Argument)),
        _ => this,
    };

    public override string ToString() => ShellWriter.Source(Body);

    private static BsonValue InFilter(BsonValue filter, Func<BsonValue, BsonValue> change) =>
        filter is not BsonDocument parts ? filter : Expressions.Doc(parts.Select(part => (part.Name, part switch
        {
            { Name: "$expr" } => change(part.Value),
            { Name: "$and" or "$or" or "$nor", Value: BsonArray branches } =>
                new BsonArray(branches.Select(branch => InFilter(branch, change))),
            _ => part.Value,
        })));
}
