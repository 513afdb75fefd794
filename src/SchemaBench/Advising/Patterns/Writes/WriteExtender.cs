using System.Text;

namespace SchemaBench.Advising;

/// <summary>Puts a pattern's upkeep around every write of a design. The writes themselves stay as they are.</summary>
/// <param name="input">For the operations' parameters, and to decline.</param>
/// <param name="kept">The name of the collection or the field that is kept up.</param>
/// <param name="keepUp">Adds to a write what it needs, if anything. False if it can't.</param>
internal sealed class WriteExtender(PatternInput input, string kept, Func<SourceWrite, bool> keepUp)
{
    /// <summary>It declines, with null, if a write needs upkeep that it can't be given.</summary>
    /// <param name="design">It has the pattern's collections already.</param>
    public DesignSpec? Extend(DesignSpec design)
    {
        foreach (var operation in input.Study.Operations)
        {
            if (design.Operations.GetValueOrDefault(operation.Name) is not { Writes: true } code)
            {
                continue;
            }

            if (Extend($"{code}", operation, design) is not { } text)
            {
                return null;
            }

            if (text == $"{code}")
            {
                continue;
            }

            if (code.Script is { UsesSessions: true })
            {
                return Decline<DesignSpec>(operation, "it uses a session, which the upkeep would have to join");
            }

            design = design.With(operation.Name, UpkeepCode.Read(text, operation, design));
        }

        return design;
    }

    private string? Extend(string code, OperationSpec operation, DesignSpec design)
    {
        var made = new List<string>();
        string NewVariable(string name)
        {
            var longer = NewNames.Word($"{name}.for.{kept}");
            made.Add(NewNames.FirstFree(each => made.Contains(each) || NewNames.IsIn(code, each), name, longer));
            return made[^1];
        }

        var (text, done) = (new StringBuilder(), 0);
        foreach (var node in new SyntaxTree(code).Root.Body)
        {
            var written = code[node.Start..node.End];
            if (WriteStatement.Read(written, operation, design, NewVariable) is not { } statement)
            {
                return Decline<string>(operation, "its text doesn't show which collection it writes to");
            }

            var hasResult = statement.Writes is [{ Result: not null }];
            var failed = statement.Writes.FirstOrDefault(each => !keepUp(each));
            var write = failed ?? statement.Writes.FirstOrDefault(each => each.Before.Count + each.After.Count > 0);
            if (write is null)
            {
                continue;
            }

            var collection = write.Effect.Collection;
            if (!statement.IsAlone)
            {
                return Decline<string>(operation, $"its write to {collection} is not a plain statement of its own");
            }

            if (failed is not null)
            {
                return Decline<string>(operation, $"the upkeep can't tell which keys of {collection} it touches");
            }

            var own = hasResult || write.Result is null ? written : $"const {write.Result} = {written}";
            text.Append(code[done..node.Start]).AppendJoin('\n', [.. write.Before, own, .. write.After]);
            done = node.End;

            // Whatever follows may rely on the semicolon.
            text.Append(written.EndsWith(';') && done < code.Length ? ";" : "");
        }

        return text.Append(code[done..]).ToString();
    }

    private T? Decline<T>(OperationSpec write, string why)
        where T : class => input.Decline<T>($"{write.Name} can't be extended to keep {kept} true, as {why}");
}
