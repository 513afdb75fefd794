using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Writes a script in which a repeated read is sent once, before its loop, and kept in a map.</summary>
internal sealed class BatchedScript(SyntaxTree tree, RepeatedRead each)
{
    private static readonly string[] Globals = ["db", "params", "Array", "Map", "String"];

    private readonly List<(int Start, int End, string Text)> edits = [];
    private readonly List<string> lines = [];
    private readonly List<string> added = [];

    private ScriptRead Read => each.Read;

    private string Awaiting => tree.Nodes.Exists(node => node is AwaitExpression) ? "await " : "";

    private string Collection => Awaiting + tree.Source(((MemberExpression)Read.Start.Callee).Object);

    private string Singular => CodeNames.Singular(Read.Command.Collection);

    /// <summary>Null if the loop or the projection can't be adapted.</summary>
    public string? Write()
    {
        if (RowsAsArray() is not { } rows || ProjectionWithKey() is not var (projection, addsKey))
        {
            return null;
        }

        var (key, keys, map) = (tree.Source(each.Key.Value), KeysName(), MapName());
        var filter = Read.Start.Arguments[0];
        var batched = $"{tree.Text[filter.Start..each.Key.Value.Start]}{{ $in: {keys} }}"
            + tree.Text[each.Key.Value.End..filter.End];
        lines.Add($"const {keys} = {rows}.map({each.Loop.Row} => {key});");
        lines.Add($"const {map} = new Map();");
        var lookup = $"{map}.get(String({key}))";
        if (Read.Method == "countDocuments")
        {
            FillWithCounts(map, batched);
            return Finish($"{lookup} ?? 0", needsBrackets: true);
        }

        FillWithDocuments(map, batched + projection, addsKey);
        return Read.Method == "findOne"
            ? Finish($"{lookup} ?? null", needsBrackets: true)
            : Finish($"Array.from({lookup} ?? [])", needsBrackets: false);
    }

    private void FillWithCounts(string map, string filter)
    {
        var total = LocalName("total", $"{Singular}Total");
        lines.Add($"for (const {total} of {Collection}.aggregate([");
        lines.Add($"  {{ $match: {filter} }},");
        lines.Add($"  {{ $group: {{ _id: \"${each.Foreign}\", count: {{ $sum: 1 }} }} }},");
        lines.AddRange("]).toArray()) {", $"  {map}.set(String({total}._id), {total}.count);", "}");
    }

    /// <param name="map">Its name.</param>
    /// <param name="arguments">Those of the find.</param>
    /// <param name="dropsKey">Whether the script didn't ask for the key, which must then leave each document.</param>
    private void FillWithDocuments(string map, string arguments, bool dropsKey)
    {
        var sort = string.Concat(Read.Chained.Where(call => SyntaxTree.MemberName(call.Callee) == "sort")
            .Select(call => tree.Text[((MemberExpression)call.Callee).Object.End..call.End].Trim()));
        var document = LocalName(Singular, $"found{NewNames.Capital(Singular)}");
        var key = $"String({document}.{each.Foreign})";
        lines.Add($"for (const {document} of {Collection}.find({arguments}){sort}.toArray()) {{");
        if (Read.Method == "findOne")
        {
            lines.Add($"  {map}.set({key}, {document});");
        }
        else
        {
            lines.Add($"  if (!{map}.has({key})) {map}.set({key}, []);");
            lines.Add($"  {map}.get({key}).push({document});");
        }

        if (dropsKey)
        {
            lines.Add($"  delete {document}.{each.Foreign};");
        }

        lines.Add("}");
    }

    /// <summary>Such as <c>customerIds</c>, for <c>order.customer</c> and for <c>customer._id</c>.</summary>
    private string KeysName()
    {
        var owner = each.Local == "_id" ? CodeNames.Singular(each.Loop.Read.Command.Collection) : each.Local;
        var word = NewNames.Word(owner.Replace("._id", ""));
        var name = word.EndsWith("id", StringComparison.OrdinalIgnoreCase) ? $"{word}s"
            : each.Local == "_id" || each.Foreign == "_id" ? $"{word}Ids"
            : $"{word}Keys";
        return NewName(name, $"{name}For{NewNames.Capital(NewNames.Word(Read.Command.Collection))}");
    }

    /// <summary>Such as <c>ordersByCustomer</c> or <c>orderCountsByCustomer</c>.</summary>
    private string MapName()
    {
        var what = Read.Method == "countDocuments" ? $"{Singular}Counts" : NewNames.Word(Read.Command.Collection);
        string By(string path) => $"{what}By{NewNames.Capital(NewNames.Word(path.TrimStart('_')))}";
        return NewName(By(each.Foreign), By(each.Local));
    }

    /// <summary>For a variable at the top of the script.</summary>
    private string NewName(params string[] wanted)
    {
        added.Add(Free(tree.Variables, wanted));
        return added[^1];
    }

    /// <summary>For the variable of the new loop, which may hide any that the read doesn't use.</summary>
    private string LocalName(params string[] wanted) => Free(
        tree.Variables.Where(uses => uses.Any(use => Read.Whole.Contains(use) && !each.Key.Value.Contains(use))),
        wanted);

    private string Free(IEnumerable<IGrouping<string, Identifier>> taken, string[] wanted) => CodeNames.FirstFree(
        [.. taken.Select(uses => uses.Key), .. added, .. Globals, .. wanted.Where(IsKeyword)], wanted);

    private static bool IsKeyword(string name)
    {
        try
        {
            new Acornima.Parser().ParseModule($"let {name};");
            return false;
        }
        catch (Acornima.ParseErrorException)
        {
            return true;
        }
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

        var collection = loop.Read.Command.Collection;
        var name = NewName(NewNames.Word(collection), $"{CodeNames.Singular(collection)}Rows");
        lines.Add($"const {name} = {Awaiting}{tree.Source(loop.Read.Whole)}{(loop.Read.IsArray ? "" : ".toArray()")};");
        edits.Add((loop.Rows.Start, loop.Rows.End, name));
        return name;
    }

    /// <summary>The argument after the filter, and whether the key had to be added to it.</summary>
    private (string Text, bool AddsKey)? ProjectionWithKey()
    {
        if (Read.Shaping is not [{ Projection: { } given }] || given.Preserves(each.Foreign))
        {
            var written = Read.Start.Arguments.Skip(1).Select(argument => $", {tree.Source(argument)}");
            return (string.Concat(written), false);
        }

        var fields = given.Fields.With(each.Foreign, given.IsInclusion ? 1 : (BsonValue?)null);
        var changesKind = fields.ElementCount > 0 && new Projection(fields).IsInclusion != given.IsInclusion;
        var looksIntoKey = given.Fields.Names.Any(name => name.IsBelow(each.Foreign))
            || given.Fields.Document(each.Foreign) is not null;
        if (!given.OnlyPicks || changesKind || looksIntoKey)
        {
            return null;
        }

        return ($", {ShellWriter.SourceLine(Read.IsNode ? new BsonDocument("projection", fields) : fields)}", true);
    }

    /// <summary>Whether no operator beside it would bind more tightly than <c>??</c>.</summary>
    private bool StandsAlone(Node node) =>
        tree.ParentOf(node) is VariableDeclarator or AssignmentExpression or Property or ReturnStatement
            or ArrayExpression or ArrowFunctionExpression or CallExpression
        || (tree.Text[node.Start - 1] == '(' && tree.Text.ElementAtOrDefault(node.End) == ')');

    /// <summary>Puts the look-up in the place of the read and its <c>await</c>, and the new lines above.</summary>
    private string Finish(string lookup, bool needsBrackets)
    {
        var read = tree.ParentOf(Read.Whole) as AwaitExpression ?? (Node)Read.Whole;
        if (needsBrackets && !StandsAlone(read))
        {
            // Without a semicolon before it, a bracket would continue the line above.
            var startsLine = tree.Around(read).OfType<ExpressionStatement>()
                .Any(line => line.Start == read.Start && tree.ParentOf(line) is BlockStatement);
            lookup = $"{(startsLine ? ";" : "")}({lookup})";
        }

        var statement = tree.Root.Body.First(top => top.Contains(each.Loop.Loop));
        edits.Add((read.Start, read.End, lookup));
        edits.Add((statement.Start, statement.Start, string.Concat(lines.Select(line => line + "\n"))));
        return edits.OrderByDescending(edit => (edit.Start, edit.End))
            .Aggregate(tree.Text, (text, edit) => text[..edit.Start] + edit.Text + text[edit.End..]);
    }
}
