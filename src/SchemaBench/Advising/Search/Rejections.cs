using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>What the search has turned down, and the rules that nearly applied.</summary>
internal sealed class Rejections
{
    private readonly Dictionary<(string Operation, string Idea), RejectedIdea> ideas = [];
    private readonly Dictionary<(string Operation, IndexSpec Index), string> indexes = [];
    private readonly Dictionary<(string Operation, string Idea), string> takenBack = [];

    public IEnumerable<RejectedIdea> Ideas => ideas.Values;

    public List<DeclinedRule> Declined { get; } = [];

    public void Add(Idea idea, string because)
    {
        if (idea.Rules.Count == 0)
        {
            Add(idea.Operation, idea.Indexes, because);
            return;
        }

        ideas[(idea.Operation, idea.Describe())] =
            new(idea.Operation, idea.Describe(), because) { Rules = [.. idea.Rules] };
    }

    /// <param name="operation">What the indexes were tried for.</param>
    /// <param name="together">They were tried as one idea.</param>
    /// <param name="because">A sentence.</param>
    public void Add(string operation, IReadOnlyList<IndexSpec> together, string because)
    {
        foreach (var index in together)
        {
            indexes[(operation, index)] = because;
        }

        if (string.Join(" with ", together) is { Length: > 0 } text)
        {
            ideas[(operation, text)] = new(operation, text, because);
        }
    }

    public void Add(string operation, IEnumerable<Declined> rules) => Declined.AddRange(
        [.. rules.Select(each => new DeclinedRule(operation, each.Rule, each.Reason)).Except(Declined)]);

    /// <summary>Keeps a later search from taking the idea again.</summary>
    public void TakeBack(Idea idea, string because)
    {
        takenBack[(idea.Operation, idea.Describe())] = because;
        Add(idea, because);
    }

    /// <summary>Null unless the idea was taken back.</summary>
    public string? WhyTakenBack(Idea idea) => takenBack.GetValueOrDefault((idea.Operation, idea.Describe()));

    /// <summary>Null unless an index like this one was tried for the operation and turned down.</summary>
    public string? WhyNot(string operation, IndexSpec index) => indexes
        .Where(tried => tried.Key.Operation == operation && tried.Key.Index.Duplicates(index))
        .Select(tried => tried.Value)
        .FirstOrDefault();
}
