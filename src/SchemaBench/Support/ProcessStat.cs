namespace SchemaBench;

/// <summary>Reads what Linux says about a process in <c>/proc</c>.</summary>
internal static class ProcessStat
{
    /// <summary>A field of its <c>stat</c> file, numbered as in proc(5). Null without such a process or file.</summary>
    public static string? Field(string process, int number)
    {
        try
        {
            // After the program's name come fields 3 and on.
            return File.ReadAllText($"/proc/{process}/stat").Split(") ")[^1].Split(' ')[number - 3];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
