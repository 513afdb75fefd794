using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>What a reader must know about a check that found no difference.</summary>
internal static class AnswerFindings
{
    public static async Task<List<Finding>> OfAsync(
        Case item, AnswerChecker checker, StoredChecker? stored, WorkRecorder recorder)
    {
        var findings = new List<Finding>();
        if (stored is not { Shown.Count: > 0 }
            && await WhyNothingWasCheckedAsync(item.Operation is IWrite, checker, recorder) is var (cause, remedy))
        {
            findings.Add(new(Finding.NothingChecked, $"Warning: nothing was checked, as {cause}.", remedy));
        }

        if (checker.SawTies && item.Operation is IRead)
        {
            findings.Add(new(
                Finding.OpenOrder,
                "The query's order is not fixed: rows tie in its sort, and designs return them in different orders.",
                "If the application needs one order, end the sort with a unique field such as _id."));
        }

        return findings;
    }

    private static async Task<(string Cause, string Remedy)?> WhyNothingWasCheckedAsync(
        bool isWrite, AnswerChecker checker, WorkRecorder recorder)
    {
        if (checker.Checked == 0)
        {
            return ("no read follows this write", "Give the design a read that shows it.");
        }

        if (isWrite && recorder.WritesMatchedNothing)
        {
            return ("no request of this write matched a document", "Draw its parameters from the data.");
        }

        if (!(isWrite ? await checker.ShowedTheWritesAsync() : checker.SawData))
        {
            return checker.SawData
                ? ("this write changed no answer that was compared", "Add a read that returns what it writes.")
                : ("every answer was empty", "Draw the parameters from the data, so that requests match some.");
        }

        if (!checker.HadRival)
        {
            return isWrite
                ? ("no other design does both this write and a read of this design", "Give another design both.")
                : ("no other design does the same operation", "Add a second design to compare it with.");
        }

        return null;
    }
}
