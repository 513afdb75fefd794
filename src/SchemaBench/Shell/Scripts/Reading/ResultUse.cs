using Acornima.Ast;

namespace SchemaBench;

/// <summary>
/// Tells from a script's text whether it looks at what a command returned. That can't be seen while it runs, as a test
/// such as <c>if (found)</c> leaves no trace. Going through a cursor can be seen, and is left to the run.
/// </summary>
internal static class ResultUse
{
    public static bool IsPossible(SyntaxTree tree) => tree.Nodes.Exists(node => node switch
    {
        // An error is a result too, and a computed name may be any method's.
        CatchClause => true,
        MemberExpression member when SyntaxTree.MemberName(member) is null => tree.CallOf(member) is not null,
        MemberExpression member when GivesResult(SyntaxTree.MemberName(member)!) =>
            tree.CallOf(member) is { } call
                ? !IsUnread(tree, call)
                : SyntaxTree.StartOf(member) is Identifier { Name: "db" },
        _ => false,
    });

    private static bool GivesResult(string method) => method is "toArray" or "size"
        || (method is not ("find" or "aggregate") && ShellMethods.CollectionMethods.Contains(method));

    private static bool IsUnread(SyntaxTree tree, Node value, bool mayBeNamed = true) => tree.ParentOf(value) switch
    {
        ExpressionStatement => true,
        AwaitExpression awaited => IsUnread(tree, awaited, mayBeNamed),
        ReturnStatement returned => !tree.IsInFunction(returned),
        ArrowFunctionExpression callback =>
            tree.ParentOf(callback) is CallExpression loop && SyntaxTree.MemberName(loop.Callee) == "forEach",
        CallExpression { Callee: var callee } =>
            callee is Identifier { Name: ("print" or "printjson") and var name } && !tree.Declares(name),
        VariableDeclarator { Id: Identifier variable } when mayBeNamed =>
            tree.Variables[variable.Name].All(use => use == variable || IsUnread(tree, use, mayBeNamed: false)),
        _ => false,
    };
}
