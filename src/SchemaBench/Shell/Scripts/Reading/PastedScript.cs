using System.Text.RegularExpressions;
using Acornima.Ast;

namespace SchemaBench;

/// <summary>Blanks out what comes along when a script is copied from a terminal. All else keeps its place.</summary>
internal static partial class PastedScript
{
    /// <param name="text">As it was pasted.</param>
    /// <param name="notice">Gets the line, from 1, and what was dropped there.</param>
    public static SyntaxTree Read(string text, Action<int, string> notice)
    {
        var lines = text.Split('\n');
        if (Prompt().IsMatch(Array.Find(lines, line => line.Trim() is not ("" or ['/', '/', ..])) ?? ""))
        {
            DropPrompts(lines, notice);
        }
        else if (!SyntaxTree.IsWhole(text))
        {
            for (var i = 0; i < lines.Length; i++)
            {
                lines[i] = DropUse(Continuation().Replace(lines[i], Blank), i + 1, notice);
            }
        }

        return DropCalls(new SyntaxTree(string.Join('\n', lines)), notice);
    }

    /// <summary>What follows a whole statement, up to the next prompt, is the shell's output.</summary>
    private static void DropPrompts(string[] lines, Action<int, string> notice)
    {
        var (start, isOutput) = (0, false);
        for (var i = 0; i < lines.Length; i++)
        {
            if (Prompt().IsMatch(lines[i]) && (isOutput || SyntaxTree.IsWhole(string.Join('\n', lines[start..i]))))
            {
                (start, isOutput) = (i, false);
                lines[i] = DropUse(Prompt().Replace(lines[i], Blank), i + 1, notice);
            }
            else if (!isOutput && Continuation().IsMatch(lines[i]))
            {
                lines[i] = Continuation().Replace(lines[i], Blank);
            }
            else if (!isOutput && !Code().IsMatch(lines[i]) && SyntaxTree.IsWhole(string.Join('\n', lines[start..i])))
            {
                isOutput = true;
                notice(i + 1, "The lines from here to the next prompt are taken for the shell's output, and left out.");
            }

            lines[i] = isOutput ? "" : lines[i];
        }
    }

    private static string DropUse(string line, int number, Action<int, string> notice) => Use().Replace(line, match =>
    {
        notice(number, UseNotice);
        return Blank(match);
    });

    private static string UseNotice => "'use' is left out, as each design runs in a database of its own.";

    private static SyntaxTree DropCalls(SyntaxTree tree, Action<int, string> notice)
    {
        var text = tree.Text.ToCharArray();
        void Drop(int start, Node last, string message)
        {
            notice(last.Location.End.Line, message);
            for (var i = start; i < last.End; i++)
            {
                text[i] = text[i] == '\n' ? '\n' : ' ';
            }
        }

        foreach (var call in tree.Nodes.OfType<CallExpression>())
        {
            if (call.Callee is Identifier { Name: "use" } && tree.ParentOf(call) is ExpressionStatement
                && !tree.Declares("use"))
            {
                Drop(call.Start, call, UseNotice);
            }
            else if (call.Callee is MemberExpression { Computed: false, Optional: false } member
                && SyntaxTree.MemberName(member) is ("pretty" or "explain") and var name)
            {
                var dot = tree.Text.LastIndexOf('.', member.Property.Start);
                Drop(dot, name == "explain" ? WithFields(tree, call) : call, $".{name}() is left out: the query runs.");
            }
        }

        return text.SequenceEqual(tree.Text) ? tree : new SyntaxTree(new string(text));
    }

    /// <summary>As in <c>.explain().executionStats</c>.</summary>
    private static Node WithFields(SyntaxTree tree, Node plan) =>
        tree.ParentOf(plan) is MemberExpression field && field.Object == plan && tree.CallOf(field) is null
            ? WithFields(tree, field)
            : plan;

    private static string Blank(Match match) => new(' ', match.Length);

    /// <summary>Such as <c>&gt;</c>, <c>rs0:PRIMARY&gt;</c> and <c>Atlas x [primary] shop&gt;</c>.</summary>
    [GeneratedRegex(
        @"^\s*(MongoDB Enterprise |([\w.:@-]+ ){0,3}(\[[\w: ]+\] )?[\w.:@-]+)?>",
        RegexOptions.NonBacktracking)]
    private static partial Regex Prompt();

    [GeneratedRegex(@"^\s*(\.{3,}(\s|$)|\|(\s|$))+", RegexOptions.NonBacktracking)]
    private static partial Regex Continuation();

    [GeneratedRegex(@"^\s*use\s+[\w$-]+\s*(;|$|//.*)", RegexOptions.NonBacktracking)]
    private static partial Regex Use();

    /// <summary>A line that no shell prints as output.</summary>
    [GeneratedRegex(
        @"^\s*($|//|\.[a-z]|(db|var|let|const|function|for|while|if|await|return)\b|[a-z]\w*(\.\w+)*(\(| = ))",
        RegexOptions.NonBacktracking)]
    private static partial Regex Code();
}
