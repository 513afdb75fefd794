namespace SchemaBench.Servers;

/// <summary>The last few lines that a server printed.</summary>
internal sealed class LogTail
{
    private const int MostLines = 5;
    private const int MostCharacters = 400;
    private readonly Queue<string> lines = new();

    public void Add(string? line)
    {
        if (string.IsNullOrWhiteSpace(line))
        {
            return;
        }

        lock (lines)
        {
            lines.Enqueue(line[..Math.Min(line.Length, MostCharacters)]);
            if (lines.Count > MostLines)
            {
                lines.Dequeue();
            }
        }
    }

    public override string ToString()
    {
        lock (lines)
        {
            var tail = string.Join("\n  ", lines);
            return lines.Count == 0 ? "" : $"\nIts last output:\n  {tail}{KernelClash.Remedy(tail)}";
        }
    }
}
