using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>
/// Puts <c>$literal</c> around the parameters in a changed command's expressions. Without it, an application that
/// passes the text "$5 off" would have it read as a path.
/// </summary>
internal static class ParameterQuoting
{
    /// <summary>A parameter stays bare only if the original's expressions always have it bare.</summary>
    public static MongoCommand Apply(MongoCommand changed, MongoCommand original)
    {
        var (bare, quoted) = (new HashSet<string>(), new HashSet<string>());
        _ = WithExpressions(original, expression => expression.Replace(part =>
        {
            if (part.IsParameter())
            {
                bare.UnionWith(Placeholder.NamesIn(part));
            }
            else if (part.AsCall().Name is "$literal" or "$const")
            {
                quoted.UnionWith(Placeholder.NamesIn(part));
            }

            return null;
        }));
        bare.ExceptWith(quoted);
        return WithExpressions(changed, expression => Quote(expression, bare));
    }

    private static BsonValue Quote(BsonValue expression, HashSet<string> bare) => expression switch
    {
        BsonJavaScript parameter when !bare.Contains(parameter.Code) => Expressions.Doc("$literal", parameter),
        BsonArray items => new BsonArray(items.Select(item => Quote(item, bare))),

        // The order of a $top or a $sortArray is no expression.
        BsonDocument fields => Expressions.Doc(fields.Select(field =>
            (field.Name, field.Name is "$literal" or "sortBy" ? field.Value : Quote(field.Value, bare)))),
        _ => expression,
    };

    private static MongoCommand WithExpressions(MongoCommand command, Func<BsonValue, BsonValue> change)
    {
        Pipeline InPipeline(Pipeline pipeline) =>
            new(pipeline.Stages.Select(stage => stage.WithPipelines(InPipeline).WithExpressions(change)));

        return command with
        {
            Filter = new Stage("$match", command.Filter).WithExpressions(change).Argument,
            Pipeline = InPipeline(command.Pipeline),
        };
    }
}
