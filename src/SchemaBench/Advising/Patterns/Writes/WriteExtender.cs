using System.Text;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Puts a pattern's upkeep around every write of a design. The writes themselves stay as they are.</summary>
internal static class WriteExtender
{
    /// <summary>Null if a write needs upkeep that it can't be given.</summary>
    /// <param name="design">It has the pattern's collections already.</param>
    /// <param name="study">For the operations' parameters.</param>
    /// <param name="keepUp">Adds to a write what it needs, if anything, or says that it can't.</param>
    public static DesignSpec? Extend(DesignSpec design, StudySpec study, Func<SourceWrite, bool> keepUp)
    {
        foreach (var operation in study.Operations)
        {
            if (design.Operations.GetValueOrDefault(operation.Name) is not { Writes: true } code)
            {
                continue;
            }

            if (Extend($"{code}", operation, design, keepUp) is not { } text)
            {
                return null;
            }

            // Upkeep would have to join the write's transaction, and to be left out when that is rolled back.
            if (text != $"{code}" && code.Script is { UsesSessions: true })
            {
                return null;
            }

            design = text == $"{code}"
                ? design
                : design.With(operation.Name, UpkeepCode.Read(text, operation, design));
        }

        return design;
    }

    private static string? Extend(
        string code, OperationSpec operation, DesignSpec design, Func<SourceWrite, bool> keepUp)
    {
        var made = new List<string>();
        string NewVariable(string name)
        {
            made.Add(UniqueNames.Free(name, each => made.Contains(each) || NewNames.IsIn(code, each)));
            return made[^1];
        }

        var (text, done) = (new StringBuilder(), 0);
        foreach (var node in new SyntaxTree(code).Root.Body)
        {
            var written = code[node.Start..node.End];
            if (WriteStatement.Read(written, operation, design, NewVariable) is not { } statement)
            {
                return null;
            }

            var hasResult = statement.Writes is [{ Result: not null }];
            if (!statement.Writes.All(keepUp))
            {
                return null;
            }

            if (statement.Writes.FirstOrDefault(each => each.Before.Count + each.After.Count > 0) is { } write)
            {
                if (!statement.IsAlone)
                {
                    return null;
                }

                var own = hasResult || write.Result is null ? written : $"const {write.Result} = {written}";
                text.Append(code[done..node.Start]).AppendJoin('\n', [.. write.Before, own, .. write.After]);
                done = node.End;

                // Whatever follows may rely on the semicolon.
                text.Append(written.EndsWith(';') && done < code.Length ? ";" : "");
            }
        }

        return text.Append(code[done..]).ToString();
    }
}
