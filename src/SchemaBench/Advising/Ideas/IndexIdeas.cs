namespace SchemaBench.Advising;

/// <summary>Leaves the query as it is. The search finds indexes for every idea, so that is all that changes.</summary>
internal sealed class IndexIdeas : IIdeaSource
{
    public string Name => "indexes";

    public Reach Reach => Reach.Indexes;

    public double ShareOfTime => 0.35;

    public IEnumerable<Idea> For(Subject subject, Facts facts, ICollection<Declined> declined) =>
        [new(subject.Operation.Name, subject.Design)];
}
