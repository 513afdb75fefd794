using System.Text;

namespace SchemaBench.Advising;

/// <summary>
/// Puts upkeep around the statements of one write. Each statement that needs any gets a transaction of its own with
/// that upkeep, so the rest of the code runs as it did, and only once.
/// </summary>
/// <param name="plain">The write as the application has it.</param>
/// <param name="scope">Its parameters, and the collections that the upkeep uses.</param>
/// <param name="inTransactions">With false, the same statements just run in order.</param>
internal sealed class WriteExtender(OperationCode plain, CommandScope scope, bool inTransactions)
{
    private readonly string code = $"{plain}";
    private readonly List<string> variables = [];

    /// <summary>A clause on why <see cref="With"/> gave null.</summary>
    public string? Refusal { get; private set; }

    private string Session => field ??= NewVariable(["session"]);

    private string Database => field ??= NewVariable(["tx"]);

    /// <summary>The design with one more upkeep in every write. It declines, with null, if one can't take it.</summary>
    /// <param name="design">It has the pattern's collections already.</param>
    /// <param name="upkeep">The new one.</param>
    /// <param name="input">For the operations' parameters, and to decline.</param>
    public static DesignSpec? Extend(DesignSpec design, IUpkeep upkeep, PatternInput input)
    {
        foreach (var operation in input.Study.Operations)
        {
            if (design.Operations.GetValueOrDefault(operation.Name) is not { Writes: true } code)
            {
                continue;
            }

            var earlier = code as ExtendedWrite;
            var scope = UpkeepCode.Scope(operation.Parameters.Keys, design);
            var extender = new WriteExtender(earlier?.Plain ?? code, scope, input.Facts.HasTransactions);
            if (extender.With([.. earlier?.Upkeeps ?? [], upkeep]) is not { } extended)
            {
                return input.Decline<DesignSpec>(
                    $"{operation.Name} can't be extended to keep {upkeep.Name} true, as {extender.Refusal}");
            }

            design = $"{extended}" == $"{code}" ? design : design.With(operation.Name, extended);
        }

        return design;
    }

    /// <summary>The writes of its statements, as far as its text shows them.</summary>
    public IEnumerable<SourceWrite> Writes() => new SyntaxTree(code).Root.Body
        .SelectMany(node => WriteStatement.Read(code[node.Start..node.End], scope, NewVariable)?.Writes ?? []);

    /// <summary>The plain code itself if it needs no upkeep; null if it needs some that it can't be given.</summary>
    public OperationCode? With(IReadOnlyList<IUpkeep> upkeeps)
    {
        var (text, done) = (new StringBuilder(), 0);
        foreach (var node in new SyntaxTree(code).Root.Body)
        {
            if (WriteStatement.Read(code[node.Start..node.End], scope, NewVariable) is not { } statement)
            {
                return Refuse("its text doesn't show which collection it writes to");
            }

            var failed = statement.Writes.FirstOrDefault(each => !upkeeps.All(upkeep => upkeep.Extend(each)));
            if ((failed ?? statement.Writes.FirstOrDefault(each => each.After.Count > 0)) is not { } write)
            {
                continue;
            }

            if (WhyNot(statement, write, isFound: failed is null) is { } why)
            {
                return Refuse(why);
            }

            // Whatever follows may rely on the semicolon.
            var end = code[node.End - 1] == ';' && node.End < code.Length ? ";" : "";
            text.Append(code[done..node.Start]).Append(Extended(statement, write)).Append(end);
            done = node.End;
        }

        if (done == 0)
        {
            return plain;
        }

        text.Append(code[done..]);
        var whole = inTransactions ? InSession($"{text}") : $"{text}";
        return new ExtendedWrite(UpkeepCode.Read(whole, scope), plain, upkeeps);
    }

    private string? WhyNot(WriteStatement statement, SourceWrite write, bool isFound)
    {
        var collection = write.Effect.Collection;
        if (plain.Script is { UsesSessions: true })
        {
            return "it uses a session, which the upkeep would have to join";
        }

        if (!statement.IsAlone)
        {
            return $"its write to {collection} is not a plain statement of its own";
        }

        if (write.Inserts && write.Command.Options.GetValue("ordered", true) != true)
        {
            return $"its insert into {collection} goes on after a duplicate, and a transaction would lose all of it";
        }

        return isFound ? null : $"the upkeep can't tell which keys of {collection} it touches";
    }

    private string Extended(WriteStatement statement, SourceWrite write)
    {
        var declaration = statement.Declaration == "" && write.Result is not null
            ? $"const {write.Result} = "
            : statement.Declaration;
        List<string> steps = [.. write.Before, declaration + statement.Call, .. write.After];
        if (!inTransactions)
        {
            return string.Join('\n', steps);
        }

        if (statement.Declaration != "")
        {
            steps.Add($"return {write.Result}");
        }

        var head = $"{statement.Declaration}{Session}.withTransaction(() =>";
        return $"{UpkeepCode.Block(head, steps.Select(OnSession))})";
    }

    /// <summary>A statement on <c>db</c> would run outside the transaction.</summary>
    private string OnSession(string statement) => new SyntaxTree(statement).Variables["db"].Reverse()
        .Aggregate(statement, (text, use) => text[..use.Start] + Database + text[use.End..]);

    private string InSession(string statements) => string.Join(
        '\n',
        $"const {Session} = db.getMongo().startSession()",
        $"const {Database} = {Session}.getDatabase(db.getName()){(statements[0] is '(' or '[' or '`' ? ";" : "")}",
        statements,
        $"{Session}.endSession()");

    private string NewVariable(string[] names)
    {
        variables.Add(NewNames.FirstFree(name => variables.Contains(name) || NewNames.IsIn(code, name), names));
        return variables[^1];
    }

    private OperationCode? Refuse(string why)
    {
        Refusal = why;
        return null;
    }
}
