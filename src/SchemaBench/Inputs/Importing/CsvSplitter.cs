using System.Text;

namespace SchemaBench.Inputs;

/// <summary>
/// Cuts text into rows and cells. As in Excel, a quote counts only in a cell that starts with one, so the inch mark
/// in <c>12" pizza</c> is plain text.
/// </summary>
internal sealed class CsvSplitter(TextReader reader, char delimiter, string path)
{
    public const int MostCells = 50_000;
    private const int MostCharacters = 16 * 1024 * 1024;
    private const string Padding = "\uFEFF\u001A";
    private readonly StringBuilder cell = new();
    private int line = 1;

    /// <summary>Of a row with too many cells, only one more than the limit is kept.</summary>
    public IEnumerable<CsvRow> Rows()
    {
        while (reader.Peek() >= 0)
        {
            var (start, room, stray, cells) = (line, MostCharacters, false, new List<string>());
            for (var more = true; more;)
            {
                more = ReadCell(room, start);
                room -= cell.Length + 1;
                var raw = cell.ToString().AsSpan().Trim().Trim(Padding).Trim();
                raw = raw is ['=', '"', .., '"'] ? raw[1..] : raw;

                // A lone quote has made the cell run on past delimiters and line ends.
                stray |= raw is ['"', ..]
                    && (raw.Count('"') % 2 == 1 || (raw[^1] != '"' && raw.ContainsAny(delimiter, '\n', '\r')));
                if (cells.Count <= MostCells)
                {
                    cells.Add(Unquote(raw));
                }
            }

            yield return new CsvRow(start, [.. cells], stray);
        }
    }

    private static string Unquote(ReadOnlySpan<char> raw) =>
        raw is ['"', .. var inner, '"']
            ? inner.ToString().Replace("\"\"", "\"").Replace("\r\n", "\n").Replace('\r', '\n')
            : raw.ToString();

    /// <summary>False if the cell is its row's last.</summary>
    private bool ReadCell(int room, int start)
    {
        cell.Clear();
        var (quotesCount, inQuotes) = (default(bool?), false);
        for (int c; (c = reader.Read()) >= 0;)
        {
            if (cell.Length >= room)
            {
                throw new InputException(
                    $"{path}:{start}: this row has over 16 million characters. Look for a quote that is never closed.");
            }

            var endsLine = c == '\n' || (c == '\r' && reader.Peek() != '\n');
            line += endsLine ? 1 : 0;
            if (!inQuotes && (endsLine || c == delimiter))
            {
                return !endsLine;
            }

            if (!char.IsWhiteSpace((char)c) && c is not ('=' or '\uFEFF'))
            {
                quotesCount ??= c == '"';
            }

            inQuotes ^= c == '"' && quotesCount == true;
            cell.Append((char)c);
        }

        return false;
    }
}
