using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Writes a script in which a repeated read is sent once, before its loop, and kept in a map.</summary>
internal sealed class BatchedScript(SyntaxTree tree, RepeatedRead each)
{
    private readonly List<(int Start, int End, string Text)> edits = [];
    private readonly List<string> lines = [];
    private readonly List<string> taken = [.. tree.Variables.Select(uses => uses.Key)];

    private ScriptRead Read => each.Read;

    private string Awaiting => tree.Nodes.Exists(node => node is AwaitExpression) ? "await " : "";

    /// <summary>Null if the loop or the projection can't be adapted.</summary>
    public string? Write()
    {
        if (RowsAsArray() is not { } rows || Projection() is not var (projection, added))
        {
            return null;
        }

        var key = tree.Source(each.Key.Value);
        var (keys, found) = (Name($"{each.Local.LastName().TrimStart('_')}Keys"), Name(MapName()));
        var filter = Read.Start.Arguments[0];
        var batched = $"{tree.Text[filter.Start..each.Key.Value.Start]}{{ $in: {keys} }}"
            + tree.Text[each.Key.Value.End..filter.End];
        var collection = Awaiting + tree.Source(((MemberExpression)Read.Start.Callee).Object);
        lines.Add($"const {keys} = {rows}.map({each.Loop.Row} => {key});");
        lines.Add($"const {found} = new Map();");
        var lookup = $"{found}.get(String({key}))";
        if (Read.Method == "countDocuments")
        {
            lines.Add($"for (const total of {collection}.aggregate([");
            lines.Add($"  {{ $match: {batched} }},");
            lines.Add($"  {{ $group: {{ _id: \"${each.Foreign}\", count: {{ $sum: 1 }} }} }},");
            lines.AddRange("]).toArray()) {", $"  {found}.set(String(total._id), total.count);", "}");
            return Finish($"({lookup} ?? 0)");
        }

        var sort = string.Concat(Read.Chained.Where(call => SyntaxTree.MemberName(call.Callee) == "sort")
            .Select(call => tree.Text[((MemberExpression)call.Callee).Object.End..call.End].Trim()));
        var (match, id) = (Name("match"), Name("key"));
        lines.Add($"for (const {match} of {collection}.find({batched}{projection}){sort}.toArray()) {{");
        lines.Add($"  const {id} = String({match}.{each.Foreign});");
        lines.AddRange(added ? [$"  delete {match}.{each.Foreign};"] : []);
        lines.AddRange(Read.Method == "findOne"
            ? [$"  {found}.set({id}, {match});", "}"]
            : [$"  if (!{found}.has({id})) {found}.set({id}, []);", $"  {found}.get({id}).push({match});", "}"]);
        return Finish(Read.Method == "findOne" ? $"({lookup} ?? null)" : $"Array.from({lookup} ?? [])");
    }

    private string MapName() => ShellWriter.IsPlainName(Read.Command.Collection)
        ? $"{Read.Command.Collection}By{char.ToUpperInvariant(each.Foreign.TrimStart('_').FirstOrDefault('k'))}"
            + string.Concat(each.Foreign.TrimStart('_').Skip(1))
        : "found";

    private string Name(string wanted)
    {
        taken.Add(wanted.Unlike(taken));
        return taken[^1];
    }

    /// <summary>The variable that holds the loop's rows, which is made if there is none.</summary>
    private string? RowsAsArray()
    {
        var loop = each.Loop;
        if (loop.Rows is Identifier array)
        {
            return array.Name;
        }

        // A cursor's map gives a cursor, and an array's an array.
        if (!loop.Read.IsArray && loop.Loop is CallExpression call && SyntaxTree.MemberName(call.Callee) == "map")
        {
            if (tree.ParentOf(call) is MemberExpression next && SyntaxTree.MemberName(next) == "toArray"
                && tree.CallOf(next) is { } reading)
            {
                edits.Add((call.End, reading.End, ""));
            }
            else if (tree.ParentOf(call) != tree.Root.Body[^1])
            {
                return null;
            }
        }

        var name = Name($"{loop.Row}Rows");
        lines.Add($"const {name} = {Awaiting}{tree.Source(loop.Read.Whole)}{(loop.Read.IsArray ? "" : ".toArray()")};");
        edits.Add((loop.Rows.Start, loop.Rows.End, name));
        return name;
    }

    /// <summary>The argument after the filter, and whether the key had to be added to it.</summary>
    private (string Text, bool Added)? Projection()
    {
        if (Read.Shaping is not [var project] || project.Keeps(each.Foreign))
        {
            return (string.Concat(Read.Start.Arguments.Skip(1).Select(argument => $", {tree.Source(argument)}")),
                false);
        }

        var fields = project.Fields.With(each.Foreign, project.Includes() ? 1 : (BsonValue?)null);
        return project.Fields.All(field =>
            (field.Value.IsNumeric || field.Value.IsBoolean) && !field.Name.IsBelow(each.Foreign))
            && (fields.ElementCount == 0 || new Stage("$project", fields).Includes() == project.Includes())
            ? ($", {ShellWriter.SourceLine(Read.IsNode ? new BsonDocument("projection", fields) : fields)}", true)
            : null;
    }

    private string Finish(string lookup)
    {
        var statement = tree.Root.Body.First(top => top.Contains(each.Loop.Loop));

        // Without a semicolon before it, a bracket would continue the line above.
        var startsLine = tree.Around(Read.Whole).OfType<ExpressionStatement>()
            .Any(line => line.Start == Read.Whole.Start
            && tree.ParentOf(line) is BlockStatement);
        edits.Add((Read.Whole.Start, Read.Whole.End, startsLine && lookup[0] == '(' ? ";" + lookup : lookup));
        edits.Add((statement.Start, statement.Start, string.Concat(lines.Select(line => line + "\n"))));
        return edits.OrderByDescending(edit => (edit.Start, edit.End))
            .Aggregate(tree.Text, (text, edit) => text[..edit.Start] + edit.Text + text[edit.End..]);
    }
}
