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
    public string? ForeignField =>
        Fields.Text("foreignField") ?? Fields.Text("connectToField") ?? Expressions.FieldEqualToVariable(Fields);

    /// <summary>The fields of its argument that hold a pipeline, or ought to.</summary>
    public IEnumerable<BsonElement> PipelineFields =>
        Fields.Where(part => Name == "$facet" || (Name is "$lookup" or "$unionWith" && part.Name == "pipeline"));

    public IEnumerable<Pipeline> Pipelines =>
        PipelineFields.Select(part => part.Value).OfType<BsonArray>().Select(stages => new Pipeline(stages));

    /// <summary>The paths that it reads in the rows that reach it; null where that may be any.</summary>
    public IReadOnlySet<string>? Reads => StageFields.Read(this);

    /// <summary>The paths that it sets or removes; null where it may change any.</summary>
    public IReadOnlySet<string>? Writes => StageFields.Written(this);

    public Stage WithPipelines(Func<Pipeline, Pipeline> change)
    {
        var fields = new BsonDocument(Fields.Elements);
        foreach (var part in PipelineFields.Where(part => part.Value.IsBsonArray))
        {
            fields[part.Name] = change(new Pipeline(part.Value.AsBsonArray)).Body;
        }

        return Pipelines.Any() ? new Stage(Name, fields) : this;
    }

    public override string ToString() => ShellWriter.Source(Body);
}
