namespace SchemaBench.Advising;

/// <summary>Stores more, so that a read has less to do, by the patterns of <see cref="SchemaPatterns"/>.</summary>
internal sealed class SchemaIdeas : IIdeaSource
{
    public string Name => "schemas";

    public Reach Reach => Reach.Schema;

    public double ShareOfTime => 1;

    public static Idea IdeaOf(string operation, SchemaChange change) => new(operation, change.Design)
    {
        Rules = change.Patterns,
        Reasons = [change.Reason],
        Assumptions = change.Assumptions,
        Schema = change,
    };

    public IEnumerable<Idea> For(Subject subject, Facts facts, ICollection<Declined> declined)
    {
        if (subject.Code.Writes)
        {
            yield break;
        }

        // A rewrite may hide what a pattern looks for, so the starting query is tried too.
        var read = subject.Operation;
        foreach (var code in new[] { subject.Code, subject.FirstCode }.DistinctBy(code => $"{code}"))
        {
            var design = subject.Design.With(read.Name, code);
            foreach (var change in SchemaPatterns.For(read, design, subject.Study, facts, declined))
            {
                yield return IdeaOf(read.Name, change) with { StartsAgain = $"{code}" == $"{subject.FirstCode}" };
            }
        }
    }
}
