namespace SchemaBench.Advising;

/// <summary>Asks the same of the same documents in another way, by the rules of <see cref="Rewriter"/>.</summary>
internal sealed class RewriteIdeas : IIdeaSource
{
    public string Name => "rewrites";

    public Reach Reach => Reach.Queries;

    public double ShareOfTime => 0.7;

    public IEnumerable<Idea> For(Subject subject, Facts facts, ICollection<Declined> declined)
    {
        if (subject.Code.Writes)
        {
            return [];
        }

        var name = subject.Operation.Name;
        return Rewriter.Candidates(subject.Code, subject.Design, facts, declined).Select(rewritten =>
            new Idea(name, subject.Design.With(name, rewritten.Code))
            {
                Rules = rewritten.Rules,
                Reasons = rewritten.Reasons,
                Assumptions = rewritten.Assumptions,
            });
    }
}
