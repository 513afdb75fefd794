using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Checks the arguments of a call to one of mongosh's collection methods.</summary>
internal sealed class ShellCall(string method, BsonValue[] arguments, Node? at, bool takesAnyOption)
{
    public string Method => method;

    public BsonValue[] Arguments => arguments;

    public ShellSyntaxException Mistake(string message) => at is null ? new(message, 1, 1) : new(message, at);

    /// <summary>Another call, at the same place, that this one stands for.</summary>
    public ShellCall As(string other, params BsonValue[] others) => new(other, others, at, takesAnyOption);

    public BsonValue Needed(int index, string what) => arguments.ElementAtOrDefault(index) switch
    {
        BsonDocument or BsonArray or BsonJavaScript => arguments[index],
        _ => throw Mistake($"{method}() needs {what} as argument {index + 1}."),
    };

    /// <summary>Empty if it is left out.</summary>
    public BsonDocument Document(int index) => arguments.ElementAtOrDefault(index) switch
    {
        null or BsonNull => [],
        BsonDocument document => document,
        _ => throw Mistake($"Argument {index + 1} of {method}() must be a document."),
    };

    public BsonDocument Options(int index, params string[] known)
    {
        var options = Document(index);
        if (!takesAnyOption && options.Names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw Mistake(Names.Unknown($"option of {method}()", unknown, known));
        }

        return WithSoundConcerns(options);
    }

    /// <summary>Gives the options back. A concern with a parameter in it can only be checked when it is sent.</summary>
    public BsonDocument WithSoundConcerns(BsonDocument options)
    {
        try
        {
            Concerns.Check(new(options.Where(option => !takesAnyOption && !Placeholder.NamesIn(option.Value).Any())));
            return options;
        }
        catch (FormatException error)
        {
            throw Mistake(error.Message);
        }
    }

    /// <summary>The command would take either, and silently replace a document that was meant to be updated.</summary>
    public BsonValue Change(int index)
    {
        var change = Needed(index, "the change");
        var replaces = method is "replaceOne" or "findOneAndReplace";
        if (change is BsonDocument fields && fields.FirstName().StartsWith('$') == replaces)
        {
            var expected = replaces ? "a whole document, without operators" : "operators, such as { $set: … }";
            throw Mistake($"{method}() takes {expected}.");
        }

        return change;
    }
}
