namespace SchemaBench.Advising;

/// <summary>One way to change a read without changing its answer. <see cref="RewriteList"/> has them all.</summary>
internal abstract class Rewrite
{
    /// <summary>Its name in results and tests, such as <c>page-then-join</c>.</summary>
    public abstract string Id { get; }

    /// <summary>For a read that the rule nearly fits. One that has nothing to do with it gets null.</summary>
    /// <param name="reason">A clause that is true of this read: "the $sort reads author, which the join adds".</param>
    protected static Outcome Declined(string reason) => new(reason);

    /// <summary>Such as "a, b and c".</summary>
    protected static string Listed(IEnumerable<string> names) => NewNames.List(names.Distinct());
}

/// <summary>A rule for a read that is one command. It sees the command as a normalised pipeline.</summary>
internal abstract class PipelineRewrite : Rewrite
{
    public abstract Offer Offer { get; }

    /// <summary>
    /// Tries the rule at one stage. It is asked for each stage, also inside joins, and again after each change, so
    /// it must not apply to its own result for ever.
    /// </summary>
    public abstract Outcome? At(Query query, int at, Premises data);

    /// <param name="query">The whole new pipeline. Neighbouring filters are merged afterwards.</param>
    /// <param name="reason">A sentence on what it changes and why that helps.</param>
    protected static Outcome Changed(Query query, string reason) => new(reason) { Query = query };
}

/// <summary>A rule for a read that is a script.</summary>
internal abstract class ScriptRewrite : Rewrite
{
    /// <summary>Makes one change. It is asked again until it makes none.</summary>
    public abstract Outcome? In(ShellScript script, Premises data);

    /// <param name="script">The whole new text.</param>
    /// <param name="reason">A sentence on what it changes and why that helps.</param>
    protected static Outcome Changed(string script, string reason) => new(reason) { Script = script };
}

/// <summary>Which of the candidates for a read get a rule's change.</summary>
internal enum Offer
{
    /// <summary>It only takes work away, so every candidate has it.</summary>
    Always,

    /// <summary>It changes the plan and may lose, so it is offered with all others of its kind, and alone.</summary>
    TogetherAndAlone,

    /// <summary>It is at odds with another rule, so it is only offered alone.</summary>
    Alone,

    /// <summary>Each place where it applies gives a pipeline of its own, on which the other rules then work.</summary>
    AsStart,
}
