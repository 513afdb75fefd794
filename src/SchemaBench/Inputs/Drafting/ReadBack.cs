using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Reads a template back as a study file has it, so that no logged text can mean anything else.</summary>
internal static class ReadBack
{
    private const int MostExamples = 20;

    /// <summary>How far below the top of a study file an operation's values lie.</summary>
    private const int Nesting = 4;

    /// <summary>The template with as many of its examples as fit.</summary>
    /// <param name="template">With all of them.</param>
    /// <param name="characters">Its share of the file. One example is always kept.</param>
    public static Template Check(Template template, int characters)
    {
        var (command, parameters, examples) = template;
        var scope = new CommandScope(
            [.. DumpFit.CollectionsOf(command)],
            [.. examples is [var first, ..] ? first.Names : parameters.Keys],
            error => throw error);
        var listed = parameters.Values.OfType<OneOfSpec>().SelectMany(spec => spec.Choices);
        try
        {
            var read = new CommandReader(scope).Read($"{command}");
            if (!read.SequenceEqual([command]) || !listed.All(Survives))
            {
                throw Inexact();
            }
        }
        catch (ShellSyntaxException error)
        {
            throw new CannotReplayException($"A study can't run it: {error.Message}");
        }

        var kept = examples.Spread()
            .Where(Survives)
            .Take(MostExamples)
            .TakeWhile((example, number) => (characters -= Text(example).Length) >= 0 || number == 0)
            .ToList();
        return kept.Count == 0 && examples.Count > 0 ? throw Inexact() : template with { Examples = kept };
    }

    private static CannotReplayException Inexact() => new("A study file can't hold it exactly.");

    private static string Text(BsonValue value) => YamlText.Write(YamlText.List(YamlText.Literal(value)));

    private static bool Survives(BsonValue value)
    {
        var nested = Enumerable.Range(0, Nesting).Aggregate(value, (inner, _) => new BsonArray { inner });
        var mistakes = new Mistakes("");
        try
        {
            var read = YamlLiterals.Read(YamlReader.Parse(Text(nested), mistakes), mistakes);
            mistakes.ThrowIfAny();
            return read[0].Equals(nested);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
