using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnitV3;
using SchemaBench.Queries;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace SchemaBench.Tests;

/// <summary>Holds the table in docs/architecture.md. A type's layer is its folder, as public ones share a namespace.</summary>
public class LayerTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Queries"] = [],
        ["Support"] = [],
        ["Shell"] = ["Support", "Queries"],
        ["Model"] = ["Support", "Queries", "Shell"],
        ["Results"] = ["Support", "Queries"],
        ["Inputs"] = ["Support", "Queries", "Shell", "Model", "Results"],
        ["FileStudies"] = ["Support", "Queries", "Shell", "Model", "Results", "Inputs"],
        ["Servers"] = ["Support", "Queries", "Model", "Results"],
        ["Measuring"] = ["Support", "Queries", "Shell", "Model", "Results", "Servers"],
        ["Analysis"] = ["Support", "Queries", "Model", "Results"],
        ["Reports"] = ["Support", "Queries", "Model", "Results", "Analysis"],
        ["Advising"] = ["Support", "Queries", "Shell", "Model", "Results", "FileStudies", "Servers", "Measuring"],
        ["Workflows"] = [],
    };

    private static readonly Architecture Library =
        new ArchLoader().LoadAssemblies(typeof(Study).Assembly, typeof(MongoCommand).Assembly).Build();

    private static readonly Dictionary<string, string> LayerByType = (
        from layer in MayUse.Keys
        let folder = layer == "Queries" ? "src/SchemaBench.Queries" : $"src/SchemaBench/{layer}"
        from type in TypesIn(folder)
        select (type, layer)).Distinct().ToDictionary();

    public static TheoryData<string> Layers => [.. MayUse.Keys.Except(["Workflows"])];

    [Theory]
    [MemberData(nameof(Layers))]
    public void Layer_UsesOnlyWhatItsRowNames(string layer)
    {
        var forbidden = Types().That().FollowCustomPredicate(
            type => LayerOf(type) is { } other && other != layer && !MayUse[layer].Contains(other),
            $"are out of {layer}'s reach");

        Types().That().FollowCustomPredicate(type => LayerOf(type) == layer, $"are in {layer}")
            .Should().NotDependOnAny(forbidden)
            .Check(Library);
    }

    [Fact]
    public void Advising_TouchesAServerOnlyInItsSearch()
    {
        var search = TypesIn("src/SchemaBench/Advising/Search").ToHashSet();
        var touching = Types().That().FollowCustomPredicate(
            type => LayerOf(type) is "Servers" or "Measuring" || search.Contains(Outermost(type)) || type.Name == nameof(IMongoDatabase),
            "touch a server");

        Types().That().FollowCustomPredicate(type => LayerOf(type) == "Advising" && !search.Contains(Outermost(type)), "have ideas")
            .Should().NotDependOnAny(touching)
            .Check(Library);
    }

    [Fact]
    public void EveryType_IsInALayer() =>
        Assert.Empty(Library.Types.Where(type => IsOurs(type) && LayerOf(type) is null).Select(type => type.FullName));

    [Fact]
    public void Queries_NeedsTheDriverAlone() => Assert.All(
        typeof(MongoCommand).Assembly.GetReferencedAssemblies(),
        other => Assert.Matches(@"^(System|MongoDB)\b", other.Name));

    [Fact]
    public void Testing_NeedsTheDriverAndQueriesAlone() => Assert.All(
        typeof(SchemaBench.Testing.WorkMeter).Assembly.GetReferencedAssemblies(),
        other => Assert.Matches(@"^(System|MongoDB|SchemaBench\.Queries)\b", other.Name));

    private static bool IsOurs(IType type) => type.FullName.StartsWith("SchemaBench.", StringComparison.Ordinal);

    private static string LayerOf(IType type) => IsOurs(type) ? LayerByType.GetValueOrDefault(Outermost(type)) : null;

    /// <summary>A nested type is where its outermost type is.</summary>
    private static string Outermost(IType type) => type.FullName.Split('+', '`', '<')[0].Split('.')[^1];

    private static IEnumerable<string> TypesIn(string folder) =>
        from file in Directory.GetFiles(Sandbox.InRepository(folder), "*.cs", SearchOption.AllDirectories)
        from type in Regex.Matches(
            File.ReadAllText(file), @"^(?:public|internal) [a-z ]*(?:class|record|enum|interface|struct) ([A-Z]\w*)", RegexOptions.Multiline)
        select type.Groups[1].Value;
}
