using System.Collections;
using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.ConsoleArguments;
using BenchmarkDotNet.Loggers;
using CommandLine;

namespace SchemaBench.Measuring;

/// <summary>BenchmarkDotNet's own flags, picked out of the command line.</summary>
internal sealed class BenchmarkFlags
{
    private static readonly (OptionAttribute Option, Type Type)[] Known =
    [
        .. from property in typeof(CommandLineOptions).GetProperties()
        let option = property.GetCustomAttribute<OptionAttribute>()
        where option is not null
        select (option, property.PropertyType),
    ];

    private readonly List<string> arguments = [];
    private readonly HashSet<string> given = [];

    public static IEnumerable<string> AllNames => Known.Select(flag => $"--{flag.Option.LongName}");

    public string[] Arguments => [.. arguments];

    /// <summary>Whether the flags name benchmarks, in which case they are looked for in every study.</summary>
    public bool Filters => Sets("filter", "anyCategories", "allCategories", "attribute");

    /// <summary>Takes BenchmarkDotNet's flags with their values, and leaves the rest.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="isStudy">Whether a word names a study, which then ends a list of values.</param>
    public static (BenchmarkFlags Flags, List<string> Others) Split(
        IReadOnlyList<string> args, Func<string, bool> isStudy)
    {
        var (flags, others) = (new BenchmarkFlags(), new List<string>());
        for (var i = 0; i < args.Count; i++)
        {
            var name = args[i].Split('=')[0];
            var (option, type) = Array.Find(Known, flag =>
                name.Equals($"--{flag.Option.LongName}", StringComparison.OrdinalIgnoreCase)
                || (flag.Option.ShortName != "" && name == $"-{flag.Option.ShortName}"));
            if (option is null)
            {
                others.Add(args[i]);
                continue;
            }

            flags.given.Add(option.LongName);
            flags.arguments.Add(args[i]);
            var hasOwnValue = name != args[i];
            var most = hasOwnValue ? 0 : MostValues(type);
            for (var taken = 0; taken < most && i + 1 < args.Count; taken++)
            {
                if (args[i + 1].StartsWith('-') || (taken > 0 && isStudy(args[i + 1])))
                {
                    break;
                }

                flags.arguments.Add(args[++i]);
            }
        }

        return (flags, others);
    }

    public bool Sets(params IEnumerable<string> names) => given.Overlaps(names);

    /// <summary>The given config with the flags applied on top.</summary>
    public ManualConfig ApplyTo(ManualConfig config)
    {
        var log = new AccumulationLogger();
        var (parsed, flags, _) = ConfigParser.Parse(Arguments, log, config);
        if (!parsed)
        {
            var complaint = FirstComplaint(log.GetLog());
            throw new InputException($"BenchmarkDotNet refused `{string.Join(' ', arguments)}`: {complaint}");
        }

        return ManualConfig.Union(config, flags);
    }

    /// <summary>How many of the words after a flag of this type may be its values.</summary>
    private static int MostValues(Type type)
    {
        if (type == typeof(bool))
        {
            return 0;
        }

        var isList = type != typeof(string) && type.IsAssignableTo(typeof(IEnumerable));
        return isList ? int.MaxValue : 1;
    }

    /// <summary>The line after the heading of the errors, or the first line if there is no heading.</summary>
    private static string? FirstComplaint(string log)
    {
        const string Heading = "ERROR(S):";
        var hasHeading = log.Contains(Heading);
        return log.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .SkipWhile(line => hasHeading && line != Heading)
            .FirstOrDefault(line => line != Heading);
    }
}
