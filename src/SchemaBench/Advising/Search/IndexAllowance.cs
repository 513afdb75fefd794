using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Keeps a design within <c>--max-indexes</c>, by giving up the new indexes that save least.</summary>
internal sealed class IndexAllowance(Lab lab, WorkCounter counter, int? most)
{
    public string Refusal => $"--max-indexes {most} leaves no room for it.";

    /// <summary>The idea with few enough new indexes, its own or earlier ones. Null if that can't be.</summary>
    /// <param name="idea">With its indexes.</param>
    /// <param name="needed">Those that earlier changes of schema can't do without.</param>
    public async Task<Idea?> FitAsync(Idea idea, IEnumerable<IndexSpec> needed)
    {
        var kept = needed.Concat(idea.Schema?.NeededIndexes ?? []).ToList();
        var design = idea.Design;
        while (design.IndexesBeyond(lab.Start) is var added && added.Count > most)
        {
            var choices = new List<(DesignSpec Design, double Cost)>();

            // Among equals the newest goes, so that nothing changes for no gain.
            var spare = added.Where(index => !kept.Exists(index.Serves));
            foreach (var index in spare.OrderByDescending(idea.Indexes.Contains))
            {
                var without = design.Without(index).With(lab.Start.AllIndexes().Where(index.Serves));
                choices.Add((without, await DayCostAsync(without)));
            }

            if (choices.Count == 0)
            {
                return null;
            }

            design = choices.MinBy(choice => choice.Cost).Design;
        }

        return idea with { Design = design, Indexes = [.. idea.Indexes.Intersect(design.AllIndexes())] };
    }

    private async Task<double> DayCostAsync(DesignSpec design)
    {
        var cost = 0.0;
        foreach (var operation in lab.Operations)
        {
            var work = await counter.OfAsync(design, operation);
            cost += work.Failure is null ? (lab.Spec(operation).PerDay ?? 1) * work.Cost : 0;
        }

        return cost;
    }
}
