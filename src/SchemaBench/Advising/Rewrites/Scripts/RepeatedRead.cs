using Acornima.Ast;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A read in a loop whose filter takes a key from each row.</summary>
/// <param name="Read">The read.</param>
/// <param name="Loop">The loop.</param>
/// <param name="Key">The part of its filter that holds the key.</param>
internal sealed record RepeatedRead(ScriptRead Read, RowLoop Loop, ObjectProperty Key)
{
    private static readonly string[] Mutators =
        ["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "assign"];

    public string Local => Loop.PathOf(Key.Value)!;

    public string Foreign => (Key.Key as Identifier)?.Name ?? (Key.Key as StringLiteral)?.Value ?? "";

    /// <summary>Null for any other call.</summary>
    public static RepeatedRead? At(SyntaxTree tree, CallExpression call)
    {
        if (ScriptRead.At(tree, call) is not { Method: not "aggregate" } read
            || RowLoop.Around(tree, call) is not { } loop
            || call.Arguments is not [ObjectExpression filter, ..]
            || filter.Properties.Any(part => part is not ObjectProperty { Computed: false }))
        {
            return null;
        }

        var key = filter.Properties.OfType<ObjectProperty>()
            .FirstOrDefault(part => loop.PathOf(part.Value)?.Length > 0);
        return key is null ? null : new(read, loop, key);
    }

    /// <summary>Why it might find something else if it were sent before the loop; null if it wouldn't.</summary>
    public string? Obstacle(SyntaxTree tree)
    {
        var (command, subject) = (Read.Command, $"the read of {Read.Command.Collection}");
        if (command.Sort is not null || command.Skip is not null
            || (command.Limit is not null && Read.Method != "findOne")
            || Read.Chained.Any(call => SyntaxTree.MemberName(call.Callee) is "skip" or "limit"))
        {
            return $"{subject} picks among the matches of each row by their order";
        }

        if (!ShellWriter.IsPlainName(Foreign) || Foreign[0] == '$')
        {
            return $"{subject} looks rows up by {Foreign}, which is no plain field";
        }

        if (!GivesValues(tree))
        {
            return $"the script uses {subject} as a cursor or a promise";
        }

        if (!IsOtherwiseFixed(tree))
        {
            return $"{subject} may differ from row to row by more than {Foreign}";
        }

        return KeepsRowsIntact(tree) ? null : "the script changes a document or a list that rows might then share";
    }

    /// <summary>Whether an array, a document or a number can stand in for it, as opposed to a cursor.</summary>
    private bool GivesValues(SyntaxTree tree)
    {
        var (user, member) = (tree.ParentOf(Read.Whole), SyntaxTree.MemberName(tree.ParentOf(Read.Whole)));
        return member is not ("then" or "catch" or "finally")
            && (Read.Method != "find" || Read.IsArray || member == "forEach" || user is ForOfStatement);
    }

    /// <summary>
    /// Whether each other variable in it has its value before the loop, and the loop can't change it.
    /// </summary>
    private bool IsOtherwiseFixed(SyntaxTree tree)
    {
        var start = tree.Around(Loop.Loop).Prepend(Loop.Loop).First(node => tree.ParentOf(node) == tree.Root).Start;
        bool IsFixed(IGrouping<string, Identifier> uses) => uses.Key is "db" or "params"
            || (tree.Declares(uses.Key)
                ? tree.ValueOf(uses.Key) is { } value and not IFunction && value.End <= start && uses.All(use =>
                    Read.Whole.Contains(use) || use.Start >= Loop.Loop.End
                        || (use.End <= start && !tree.IsInFunction(use)))
                : uses.Key is not ("Math" or "arguments"));

        bool HasEffect(Node node) => node is AssignmentExpression or UpdateExpression or IFunction
            || (node is CallExpression call && SyntaxTree.StartOf(call) is Identifier owner
                && tree.Declares(owner.Name));

        var row = tree.Variables[Loop.Row].Where(Loop.Loop.Contains).Skip(1);
        return tree.Variables.Where(uses => uses.Any(use => Read.Whole.Contains(use) && !Key.Value.Contains(use)))
            .All(IsFixed)
            && !tree.Nodes.Exists(node => Read.Whole.Contains(node) && HasEffect(node))

            // The row is only read from, or passed on after the read.
            && row.All(use => tree.ParentOf(use) is MemberExpression or SpreadElement || use.Start > Read.Whole.Start);
    }

    /// <summary>Whether the key stays until it is read, and no row that two reads now share is changed.</summary>
    private bool KeepsRowsIntact(SyntaxTree tree) => tree.Nodes.TrueForAll(node =>
    {
        var target = (node as AssignmentExpression)?.Left ?? (node as UpdateExpression)?.Argument
            ?? (node is UnaryExpression { Operator: Acornima.Operator.Delete } removal ? removal.Argument : null);
        return target switch
        {
            MemberExpression { Object: Identifier owner } member when owner.Name == Loop.Row =>
                node.End >= Read.Whole.End || (SyntaxTree.MemberName(member) is { } name && name != Local.Head()),
            MemberExpression { Object: Identifier owner } =>
                tree.ValueOf(owner.Name) is ObjectExpression or ArrayExpression
                    || node.End < Loop.Loop.Start && !Changes(member: target),
            MemberExpression => false,
            _ => !Mutators.Contains(SyntaxTree.MemberName(node)) || node is MemberExpression
            {
                Object: Identifier { Name: not "Object" } or CallExpression,
            },
        };
    });

    private bool Changes(Node member) => SyntaxTree.MemberName(member) is not { } name || name == Local.Head();
}
