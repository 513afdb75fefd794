using System.Globalization;
using System.Text;
using Acornima;
using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>
/// Reads values as mongosh, the old shell and JSON write them. It walks the syntax tree and evaluates nothing.
/// </summary>
internal static class ShellReader
{
    /// <summary>MongoDB itself refuses commands that nest deeper.</summary>
    public const int MaxDepth = 200;

    public static readonly string TooDeep = $"This nests deeper than the limit of {MaxDepth} levels.";

    /// <summary>The server's regular expressions are PCRE's, which need not be valid in JavaScript.</summary>
    private static readonly ParserOptions AnyPattern =
        new() { OnRegExp = (in RegExpParsingContext _) => RegExpParseResult.ForSuccess() };

    public static BsonValue ReadValue(string text, ShellDialect dialect = ShellDialect.Data) =>
        ToBson(
            Parse(
                parser => parser.ParseExpression(text),
                dialect is ShellDialect.Export or ShellDialect.Output ? AnyPattern : null),
            dialect);

    /// <summary>Reads values that are separated by commas, as a call's arguments are.</summary>
    public static BsonValue[] ReadArguments(string text) =>
        Parse(parser => parser.ParseExpression(text)) switch
        {
            SequenceExpression sequence => [.. sequence.Expressions.Select(item => ToBson(item, ShellDialect.Data))],
            var single => [ToBson(single, ShellDialect.Data)],
        };

    public static BsonValue ToBson(Node node, ShellDialect dialect, int depth = 0)
    {
        if (depth > MaxDepth)
        {
            throw new ShellSyntaxException(TooDeep, node);
        }

        BsonValue Inner(Node child) => ToBson(child, dialect, depth + 1);
        BsonValue Odd(ShellSyntaxException error) => dialect == ShellDialect.Output ? BsonUndefined.Value : throw error;
        BsonValue Construct(Expression callee, BsonValue[] arguments)
        {
            try
            {
                return ShellConstructors.Build(callee, arguments, dialect);
            }
            catch (ShellSyntaxException error)
            {
                return Odd(error);
            }
        }

        BsonValue Unwrap(BsonDocument document) => ExtendedJson.Unwrap(document, dialect)
            ?? Odd(new ShellSyntaxException(ExtendedJson.WhyRefused(document), node));

        return node switch
        {
            ObjectExpression literal => Unwrap(Document(literal, Inner)),
            ArrayExpression array => new BsonArray(
                array.Elements.Select(item =>
                    Inner(item ?? throw new ShellSyntaxException("An array has two commas in a row.", node)))),
            StringLiteral text => WellFormed(text.Value),
            TemplateLiteral { Expressions.Count: 0 } text => WellFormed(text.Quasis[0].Value.Cooked!),
            BooleanLiteral flag => flag.Value,
            Identifier { Name: "undefined" } when dialect == ShellDialect.Export => BsonUndefined.Value,
            NullLiteral or Identifier { Name: "undefined" } => BsonNull.Value,
            NumericLiteral number => Number(number, 1),
            UnaryExpression { Operator: Operator.UnaryNegation, Argument: NumericLiteral number } => Number(number, -1),
            UnaryExpression { Operator: Operator.UnaryPlus, Argument: NumericLiteral number } => Number(number, 1),
            UnaryExpression { Operator: Operator.UnaryNegation, Argument: Identifier { Name: "Infinity" or "inf" } } =>
                double.NegativeInfinity,
            UnaryExpression { Operator: Operator.UnaryPlus, Argument: Identifier { Name: "Infinity" or "inf" } }
                or Identifier { Name: "Infinity" or "inf" } => double.PositiveInfinity,
            Identifier { Name: "NaN" or "nan" } => double.NaN,
            Identifier { Name: "MinKey" } => BsonMinKey.Value,
            Identifier { Name: "MaxKey" } => BsonMaxKey.Value,

            // What mongosh prints, as [Object] or [Array], in place of a value that it cut short.
            Identifier { Name: "Object" or "Array" } when dialect == ShellDialect.Output => BsonUndefined.Value,
            Identifier { Name: "Object" or "Array" } when dialect == ShellDialect.Export =>
                throw new ShellSyntaxException("mongosh left a value out here, below its inspectDepth.", node),
            RegExpLiteral regex => new BsonRegularExpression(regex.RegExp.Pattern, regex.RegExp.Flags.Replace("g", "")),
            MemberExpression { Object: Identifier { Name: "params" } } member when dialect == ShellDialect.Template =>
                Placeholder.For(MemberName(member)),

            // A name that a program printed, such as datetime.timezone.utc.
            MemberExpression when dialect == ShellDialect.Output => BsonUndefined.Value,
            CallExpression call => Construct(call.Callee, [.. call.Arguments.Select(Inner)]),
            NewExpression call => Construct(call.Callee, [.. call.Arguments.Select(Inner)]),

            // mongosh prints a string that holds line breaks as a sum of its lines.
            BinaryExpression { Operator: Operator.Addition, Right: StringLiteral } sum => WellFormed(Concatenate(sum)),
            Identifier name when dialect == ShellDialect.Export =>
                throw new ShellSyntaxException($"'{name.Name}' is not a value. Put text in quotes.", node),
            Identifier name => throw new ShellSyntaxException(
                $"'{name.Name}' is not a value. Put text in quotes, and write a parameter as params.{name.Name}.",
                node),
            _ => throw new ShellSyntaxException("Nothing is evaluated here. Write the value itself.", node),
        };
    }

    /// <summary>The <c>b</c> of <c>a.b</c> or <c>a["b"]</c>.</summary>
    public static string MemberName(MemberExpression member) =>
        member switch
        {
            { Computed: false, Property: Identifier name } => name.Name,
            { Property: StringLiteral name } => name.Value,
            _ => throw new ShellSyntaxException("Nothing is evaluated here. Write the name itself.", member.Property),
        };

    private static T Parse<T>(Func<Parser, T> parse, ParserOptions? options = null)
    {
        try
        {
            return parse(new Parser(options ?? ParserOptions.Default));
        }
        catch (ParseErrorException error)
        {
            throw new ShellSyntaxException(error.Description.TrimEnd('.') + ".", error.LineNumber, error.Column + 1);
        }
        catch (InsufficientExecutionStackException)
        {
            // The parser checks for room on the stack before each level.
            throw new ShellSyntaxException(TooDeep, 1, 1);
        }
    }

    private static BsonDocument Document(ObjectExpression literal, Func<Node, BsonValue> read)
    {
        var document = new BsonDocument();
        foreach (var member in literal.Properties)
        {
            var name = member switch
            {
                ObjectProperty { Computed: false, Key: Identifier key } => key.Name,
                ObjectProperty { Key: StringLiteral key } when !key.Value.Contains('\0') => WellFormed(key.Value),
                ObjectProperty { Key: NumericLiteral key } => key.Raw,
                _ => throw new ShellSyntaxException("Expected a field, such as name: value.", member),
            };
            document[name] = read(((ObjectProperty)member).Value);
        }

        return document;
    }

    /// <summary>BSON can't hold half of a surrogate pair, so that becomes U+FFFD.</summary>
    private static string WellFormed(string text) =>
        text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text))
            : text;

    private static BsonValue Number(NumericLiteral number, int sign)
    {
        if (!long.TryParse(sign < 0 ? "-" + number.Raw : number.Raw, CultureInfo.InvariantCulture, out var whole))
        {
            return new BsonDouble(sign * number.Value);
        }

        return whole == (int)whole ? new BsonInt32((int)whole) : new BsonInt64(whole);
    }

    private static string Concatenate(Expression sum)
    {
        var parts = new Stack<string>();
        for (; sum is BinaryExpression { Operator: Operator.Addition, Right: StringLiteral last } more; sum = more.Left)
        {
            parts.Push(last.Value);
        }

        return sum is StringLiteral first
            ? first.Value + string.Concat(parts)
            : throw new ShellSyntaxException("Nothing is evaluated here. Write the value itself.", sum);
    }
}
