using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>Keeps a copy of a join's one match true.</summary>
internal sealed class ReferenceUpkeep(ReferenceCopy copy) : JoinUpkeep(copy.Stored)
{
    protected override Stage Lookup => Stored.Lookup(Matches, copy.Projection);

    protected override BsonDocument Values =>
        Doc(copy.Name, copy.IsSingle ? Doc("$first", "$" + Matches) : "$" + Matches);

    protected override IEnumerable<string> Reads => copy.Paths;

    private string Matches => $"{copy.Name}Matches";

    protected override IEnumerable<string> Refresh(BsonDocument matches, BsonDocument holders)
    {
        MongoCommand find = new(CommandKind.Find, Target) { Filter = matches, Projection = copy.Projection.Argument };
        if (!copy.IsSingle)
        {
            return [$"const matches = {UpkeepCode.Result(find)}", Set(holders, "matches")];
        }

        return
        [
            $"const [match] = {UpkeepCode.Result(find)}",
            UpkeepCode.IfElse("match", Set(holders, "match"), Update(holders, Doc("$unset", Doc(copy.Name, "")))),
        ];
    }

    private string Set(BsonDocument holders, string variable) =>
        Update(holders, Doc("$set", Doc(copy.Name, UpkeepCode.Js(variable))));
}
