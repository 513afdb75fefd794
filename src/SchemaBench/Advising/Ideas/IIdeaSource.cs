namespace SchemaBench.Advising;

/// <summary>Has ideas of one kind. It touches no server, and knows of the data only what the facts tell it.</summary>
internal interface IIdeaSource
{
    /// <summary>Every source, in the order in which the search asks them: the smallest changes first.</summary>
    static IReadOnlyList<IIdeaSource> All { get; } = [new IndexIdeas(), new RewriteIdeas(), new SchemaIdeas()];

    /// <summary>What its ideas are called in the progress line, such as "rewrites".</summary>
    string Name { get; }

    Reach Reach { get; }

    /// <summary>The most that it may take of the time that earlier sources have left, from 0 to 1.</summary>
    double ShareOfTime { get; }

    /// <summary>Only ideas whose assumptions hold. The search finds the indexes for each.</summary>
    /// <param name="subject">The operation to improve.</param>
    /// <param name="facts">What is true of the server and the data.</param>
    /// <param name="declined">Gets each rule that nearly applied.</param>
    IEnumerable<Idea> For(Subject subject, Facts facts, ICollection<Declined> declined);
}

/// <summary>An operation that the search wants ideas for.</summary>
/// <param name="Operation">The operation.</param>
/// <param name="Study">Its study.</param>
/// <param name="Design">The best design so far.</param>
/// <param name="Code">Its code in that design. A script that only puts commands together is given as those.</param>
/// <param name="FirstCode">The same for the starting design.</param>
internal sealed record Subject(
    OperationSpec Operation, StudySpec Study, DesignSpec Design, OperationCode Code, OperationCode FirstCode);
