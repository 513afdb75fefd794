using System.Text;

namespace SchemaBench;

/// <summary>
/// Cuts the outermost <c>{ … }</c> out of a stream of text, whatever lies between them: line breaks, an array's
/// punctuation, or a shell's prompts and banners. It only counts brackets, so it refuses deep nesting safely.
/// </summary>
internal sealed class DocumentSplitter(TextReader reader, int mostCharacters)
{
    private readonly StringBuilder text = new();
    private int line = 1;
    private int column;

    /// <summary>The lines that held something else than documents and an array's punctuation.</summary>
    public List<int> StrayLines { get; } = [];

    /// <summary>Whether an array was opened around the documents and never closed.</summary>
    public bool ArrayIsOpen { get; private set; }

    public IEnumerable<Piece> Pieces()
    {
        for (int c; (c = Read()) >= 0;)
        {
            if (c == '{')
            {
                var (startLine, startColumn) = (line, column);
                var problem = ReadDocument();
                yield return new Piece(text.ToString(), startLine, startColumn, problem);
            }
            else if (c is '[' or ']')
            {
                ArrayIsOpen = c == '[';
            }
            else if (!char.IsWhiteSpace((char)c)
                && c is not (',' or '\uFEFF' or '\u001A')
                && StrayLines.LastOrDefault() != line)
            {
                StrayLines.Add(line);
            }
        }
    }

    /// <summary>Returns what is wrong with the document, or null.</summary>
    private string? ReadDocument()
    {
        text.Clear().Append('{');
        var (depth, deepest, last, firstLine) = (1, 1, '{', line);
        while (depth > 0)
        {
            var c = Take();

            // In a file of one document a line, a broken line must not swallow the next.
            if (c < 0 || (c == '\n' && line == firstLine + 1 && last is not ('{' or '[') && reader.Peek() == '{'))
            {
                return deepest > ShellReader.MaxDepth
                    ? ShellReader.TooDeep
                    : "This document is cut short: its brackets don't close.";
            }

            if (text.Length > mostCharacters)
            {
                return $"This document is longer than the limit of {mostCharacters:N0} characters.";
            }

            if (c == '/' && reader.Peek() == '/')
            {
                TakeUntil('\n');
                continue;
            }

            if (c is '"' or '\'' or '`' || (c == '/' && last is ':' or '[' or ',' or '(' && reader.Peek() != '*'))
            {
                TakeUntil((char)c);
            }

            depth += c switch
            {
                '{' or '[' => 1,
                '}' or ']' => -1,
                _ => 0,
            };
            deepest = Math.Max(deepest, depth);
            last = char.IsWhiteSpace((char)c) ? last : (char)c;
        }

        return deepest > ShellReader.MaxDepth ? ShellReader.TooDeep : null;
    }

    /// <summary>Takes the rest of a string or regular expression, which ends with its line at the latest.</summary>
    private void TakeUntil(char end)
    {
        while (reader.Peek() is >= 0 and not '\n' && text.Length <= mostCharacters)
        {
            var c = Take();
            if (c == end)
            {
                return;
            }

            if (c == '\\')
            {
                Take();
            }
        }
    }

    private int Take()
    {
        var c = Read();
        if (c >= 0)
        {
            text.Append((char)c);
        }

        return c;
    }

    private int Read()
    {
        var c = reader.Read();
        (line, column) = c == '\n' ? (line + 1, 0) : (line, column + 1);
        return c;
    }

    /// <summary>A document's text and where it starts. With a problem, the text is not safe to parse.</summary>
    internal sealed record Piece(string Text, int Line, int Column, string? Problem)
    {
        /// <exception cref="ShellSyntaxException">With the place in the whole text.</exception>
        public MongoDB.Bson.BsonDocument Parse(ShellDialect dialect)
        {
            if (Problem is not null)
            {
                throw new ShellSyntaxException(Problem, Line, Column);
            }

            try
            {
                return ShellReader.ReadValue(Text, dialect) as MongoDB.Bson.BsonDocument ?? [];
            }
            catch (ShellSyntaxException error)
            {
                throw new ShellSyntaxException(
                    error.Message,
                    Line + error.Line - 1,
                    error.Column + (error.Line == 1 ? Column - 1 : 0));
            }
        }
    }
}
