using System.CommandLine;
using SchemaBench.Measuring;

namespace SchemaBench.Cli;

/// <summary>Prepares the command line for the parser, and words what is wrong with it.</summary>
internal static class Arguments
{
    /// <summary>Puts in the <c>run</c> that may be left out, and sets BenchmarkDotNet's flags aside.</summary>
    public static List<string> Prepare(App app, Command root, string[] args)
    {
        var commands = root.Subcommands.Select(command => command.Name).ToList();
        bool IsStudy(string word) => File.Exists(word) || app.Studies.Any(study => study.Name == word);

        args = args is ["help", .. var topic] && !IsStudy("help") ? [.. topic, "--help"] : args;
        var asksAboutTool = args is ["--help" or "-h" or "-?" or "--version", ..];
        var namesOtherCommand = args is [not "run", ..] && commands.Contains(args[0]);
        if (asksAboutTool || namesOtherCommand)
        {
            return [.. args];
        }

        if (args is [var word and not "run", ..] && !word.StartsWith('-') && !word.Contains('.') && !IsStudy(word))
        {
            throw new InputException(
                Names.Unknown("command or study", word, commands.Concat(app.Studies.Select(s => s.Name))));
        }

        var (flags, ours) = BenchmarkFlags.Split(args is ["run", .. var rest] ? rest : args, IsStudy);
        app.BenchmarkFlags = flags;
        return ["run", .. ours];
    }

    public static void RefuseMistakes(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // The parser takes an unknown option for a study's or a file's name.
        var strays = parsed
            .CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens);
        if (strays.FirstOrDefault(word => word is ['-', _, ..]) is { } unknown)
        {
            var known = command
                .Options.Select(option => option.Name)
                .Concat(command.Name == "run" ? BenchmarkFlags.AllNames : []);
            var name = unknown.Split('=')[0];
            var hint = Names.Nearest(name, known) is { } nearest ? $"Did you mean '{nearest}'? " : "";
            throw new InputException($"Unknown option '{name}'. {hint}`{command.Name} --help` lists them.");
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException($"{error.Message.TrimEnd('.')}. See `{command.Name} --help`.");
        }
    }
}
