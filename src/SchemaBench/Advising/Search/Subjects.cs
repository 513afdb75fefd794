using SchemaBench.FileStudies;

namespace SchemaBench.Advising;

/// <summary>Presents an operation to the sources of ideas.</summary>
internal static class Subjects
{
    public static Subject SubjectOf(this Lab lab, DesignSpec design, string operation) =>
        new(lab.Spec(operation), lab.Study, design, Plain(lab, design, operation), Plain(lab, lab.Start, operation));

    /// <summary>A read's script counts as its commands if it sends just those for every request.</summary>
    private static OperationCode Plain(Lab lab, DesignSpec design, string operation)
    {
        var code = design.Operations[operation];
        if (code.Script is null or { Branches: true } || lab.IsWrite(operation))
        {
            return code;
        }

        var names = design.Collections.Select(collection => collection.Name).ToList();
        var runner = new ScriptRunner(operation, code.Script, names, lab.Study.Now ?? StudySpec.UsualNow);
        var templates = code.Commands.Select(command => new CommandTemplate(command)).ToList();
        bool SendsThem(FileRequest request) =>
            runner.Plan(request) is { } plan
            && plan.SelectMany(batch => batch).SequenceEqual(templates.Select(each => each.Bind(request.Params)));

        return lab.Requests(operation).Cast<FileRequest>().All(SendsThem) ? new OperationCode(code.Commands) : code;
    }
}
