using Acornima.Ast;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Reads the code in a study file: as plain values and statements where it is that, or as a script.</summary>
/// <param name="place">Where the code starts.</param>
/// <param name="notice">Gets a line of the code, from 1, and what was dropped there.</param>
internal sealed class ScriptReader(ScriptPlace place, Action<int, string> notice)
{
    public OperationCode ReadOperation(string text, CommandScope scope)
    {
        var tree = PastedScript.Read(text, notice);
        if (new CommandReader(scope).Read(tree) is { } statements)
        {
            return new OperationCode(statements);
        }

        ScriptMistakes.Note(tree, scope);
        return new OperationCode(new ScriptSketch(tree).Commands(), new ShellScript(tree, place));
    }

    /// <summary>An array of stages, a script that gives one, or one that ends in an <c>aggregate</c>.</summary>
    /// <param name="text">The code.</param>
    /// <param name="set">The data set that the stages start from.</param>
    /// <param name="now">What the clock shows, in milliseconds since 1970.</param>
    public BsonValue ReadPipeline(string text, string set, long now)
    {
        try
        {
            return ShellReader.ReadValue(text);
        }
        catch (ShellSyntaxException)
        {
            var tree = PastedScript.Read(text, notice);
            try
            {
                var run = new ScriptRun([set], [], now, seed: 0);
                return new ScriptEngine(new ShellScript(tree, place)).Stages(run);
            }
            catch (ScriptException error)
            {
                throw new ShellSyntaxException(error.Cause, error.Line, 1);
            }
        }
    }

    /// <summary>The arguments of <c>createIndex</c>, or a whole line that calls it.</summary>
    public BsonDocument ReadIndex(string text, string collection)
    {
        if (text.TrimStart().StartsWith('{') || !text.Contains("Index", StringComparison.Ordinal))
        {
            return IndexReader.Parse(text);
        }

        var statements = PastedScript.Read(text, notice).Root.Body.Where(line => line is not EmptyStatement).ToList();
        var value = statements is [ExpressionStatement only] ? only.Expression : null;
        if (((value as AwaitExpression)?.Argument ?? value) is not CallExpression call
            || SyntaxTree.MemberName(call.Callee) is not ("createIndex" or "ensureIndex"))
        {
            throw new ShellSyntaxException("An index is one call of createIndex, or its arguments.", 1, 1);
        }

        var named = CommandReader.CollectionOf(((MemberExpression)call.Callee).Object);
        return named is null || named == collection
            ? IndexReader.Of([.. call.Arguments.Select(node => ShellReader.ToBson(node, ShellDialect.Data))])
            : throw new ShellSyntaxException($"This index is for '{named}', but is listed under '{collection}'.", call);
    }
}
