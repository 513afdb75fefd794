using System.Text;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>
/// Cuts the outermost <c>{ … }</c> out of a stream of text, whatever lies between them: line breaks, comments, an
/// array's punctuation, or a shell's prompts. It only counts, so it safely refuses what is too deep or too large.
/// </summary>
internal sealed class DocumentSplitter(TextReader reader, int mostCharacters)
{
    private const int LongestLabel = 40;
    private const int KeptCapacity = 64 * 1024;
    private readonly StringBuilder text = new();
    private readonly StringBuilder label = new();
    private int line = 1;
    private int column;
    private int lastStrayLine;

    /// <summary>The lines that held something else than documents, comments and an array's punctuation.</summary>
    public List<int> StrayLines { get; } = [];

    /// <summary>How many of <see cref="StrayLines"/> are kept.</summary>
    public int MostStrayLines { get; set; } = int.MaxValue;

    /// <summary>Whether an array was opened around the documents and never closed.</summary>
    public bool ArrayIsOpen { get; private set; }

    public IEnumerable<Piece> Pieces()
    {
        for (int c, before = ' '; (c = Read()) >= 0; before = c)
        {
            if (c == '{')
            {
                yield return ReadDocument() with { Label = label.ToString() };
                label.Clear();
            }
            else if (c is '[' or ']')
            {
                ArrayIsOpen = c == '[';
            }
            else if (StartsComment(c) && lastStrayLine != line)
            {
                var start = line;
                text.Clear();
                if (!TakeComment())
                {
                    NoteStray(start);
                }
            }
            else if (!char.IsWhiteSpace((char)c) && c is not (',' or '\uFEFF' or '\u001A'))
            {
                NoteStray(line);
                NoteLabel((char)c, (char)before);
            }
        }
    }

    private void NoteStray(int at)
    {
        if (lastStrayLine != at && StrayLines.Count < MostStrayLines)
        {
            StrayLines.Add(at);
        }

        lastStrayLine = at;
    }

    private void NoteLabel(char c, char before)
    {
        if (char.IsLetter(c) || c == '}')
        {
            label.Length = char.IsLetter(c) && char.IsLetter(before) ? Math.Min(label.Length, LongestLabel) : 0;
            label.Append(c);
        }
    }

    private Piece ReadDocument()
    {
        text.Clear().Append('{');
        var start = new Piece("", line, column, null);
        var (depth, deepest, tokens, last) = (1, 1, 1, '{');
        var (inWord, mayBeJson) = (false, true);
        Piece? hiddenBracket = null;
        Piece Done(Piece piece)
        {
            piece = deepest > ShellReader.MaxDepth ? start with { Problem = ShellReader.TooDeep } : piece;
            piece = piece with { Text = text.ToString(), Tokens = tokens, MayBeJson = mayBeJson };
            text.Clear().Capacity = Math.Min(text.Capacity, KeptCapacity);
            return piece;
        }

        while (depth > 0)
        {
            var c = Take();

            // In a file of one document a line, a broken line must not swallow the next.
            if (c < 0 || (c == '\n' && line == start.Line + 1 && last is not ('{' or '[') && reader.Peek() == '{'))
            {
                return Done(
                    hiddenBracket ?? start with { Problem = "This document is cut short: its brackets don't close." });
            }

            if (text.Length > mostCharacters)
            {
                var problem = $"This document is longer than the limit of {mostCharacters:N0} characters.";
                return Done(start with { Problem = problem });
            }

            mayBeJson &= c is not ('(' or '\'' or '/');
            if (StartsComment(c))
            {
                var hidden = TakeInnerComment();
                hiddenBracket ??= hidden;
                continue;
            }

            var (before, isLetter) = (text.Length, char.IsLetterOrDigit((char)c));
            tokens += char.IsWhiteSpace((char)c) || (isLetter && inWord) ? 0 : 1;
            inWord = isLetter;
            if (c is '"' or '\'' or '`' || (c == '/' && last is ':' or '[' or ',' or '('))
            {
                TakeUntil((char)c);

                // Text in backticks may hold code.
                tokens += c == '`' ? text.Length - before : 0;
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

        return Done(start);
    }

    private bool StartsComment(int c) => c == '/' && reader.Peek() is '/' or '*';

    /// <summary>Returns what to report if the document never closes, where this comment may be the cause.</summary>
    private Piece? TakeInnerComment()
    {
        var (from, at) = (text.Length, new Piece("", line, column, null));
        if (!TakeComment())
        {
            return at with { Problem = "This /* comment is never closed." };
        }

        var comment = text.ToString(from, text.Length - from);
        var hidden = comment.AsSpan().Count(']') > comment.AsSpan().Count('[') ? ']'
            : comment.AsSpan().Count('}') > comment.AsSpan().Count('{') ? '}'
            : (char?)null;
        return hidden is null || comment[0] != '/'
            ? null
            : at with { Problem = $"The // comment on line {at.Line} hides a {hidden}." };
    }

    /// <summary>Takes what follows a comment's first slash. False if the comment is never closed.</summary>
    private bool TakeComment()
    {
        var isBlock = Take() == '*';
        for (var before = 0; text.Length <= mostCharacters;)
        {
            if (reader.Peek() < 0 || (!isBlock && reader.Peek() is '\n' or '\r'))
            {
                return !isBlock;
            }

            var c = Take();
            if (isBlock && before == '*' && c == '/')
            {
                return true;
            }

            before = c;
        }

        return false;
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

    /// <summary>A document's text, and where it or its problem starts. With a problem it isn't safe to parse.</summary>
    internal sealed record Piece(string Text, int Line, int Column, string? Problem)
    {
        /// <summary>The last word or stray <c>}</c> since the document before, such as a field's name.</summary>
        public string Label { get; init; } = "";

        /// <summary>How many words, strings and signs it has. Parsing takes memory for each.</summary>
        public int Tokens { get; init; }

        public bool MayBeJson { get; init; }

        /// <exception cref="ShellSyntaxException">With the place in the whole text.</exception>
        public BsonDocument Parse(ShellDialect dialect) => PieceReader.Read(this, dialect);
    }
}
