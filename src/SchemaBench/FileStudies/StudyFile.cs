using SchemaBench.FileStudies;
using SchemaBench.Inputs;

namespace SchemaBench;

/// <summary>Reads a study from a YAML or JSON file.</summary>
public static class StudyFile
{
    /// <summary>Reads the file, and imports the data files that it names.</summary>
    /// <exception cref="InputException">
    /// The file has mistakes. The message lists them all, each with its place.
    /// </exception>
    public static Study Load(string path) => Load(path, _ => { }, CancellationToken.None);

    /// <param name="path">The file.</param>
    /// <param name="notice">Told of what had to be guessed about it or its data files.</param>
    /// <param name="token">Stops a long import.</param>
    internal static FileStudy Load(string path, Action<string> notice, CancellationToken token)
    {
        var (spec, imports) = StudyReader.Read(path, notice, token);
        return new FileStudy(spec, imports) { FilePath = path };
    }
}
