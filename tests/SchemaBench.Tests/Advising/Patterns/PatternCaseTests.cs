using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

public class PatternCaseTests
{
    private static readonly List<PatternCase> All = [.. PatternCase.All];

    public static TheoryData<string, string> Cases => [.. All.Select(each => (each.Pattern, each.Title))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Pattern_GivesExactlyWhatItsCaseSays(string pattern, string title)
    {
        var given = All.Single(each => (each.Pattern, each.Title) == (pattern, title));

        var actual = given.Actual();

        Assert.True(actual == given.Expected, $"It gives:\n{actual}\n\nThe case says:\n{given.Expected}");
    }

    [Fact]
    public void EveryPattern_HasACaseThatItChanges_AndALookAlikeThatItDeclines()
    {
        var ids = SchemaPatterns.All.Select(pattern => pattern.Id).Order().ToList();

        Assert.All(ids, id => Assert.Matches("^[a-z]+(-[a-z]+)*$", id));
        Assert.Equal(ids, All.Where(each => each.Applies).Select(each => each.Pattern).Distinct().Order());
        Assert.Equal(ids, All.Where(each => each.IsDeclined).Select(each => each.Pattern).Distinct().Order());
    }

    [Fact]
    public void EveryPattern_IsListed() => Assert.Equal(
        typeof(ISchemaPattern).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISchemaPattern))).Select(type => type.Name).Order(),
        SchemaPatterns.All.Select(pattern => pattern.GetType().Name).Order());
}
