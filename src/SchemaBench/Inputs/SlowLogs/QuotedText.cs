using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace SchemaBench.Inputs;

/// <summary>Strings as JSON and the shells write them, in which tools wrap a log's lines.</summary>
internal static class QuotedText
{
    /// <summary>
    /// Where the content ends: at the closing quote, or else with the line. If it reaches neither, it is how much of
    /// the text can be passed without cutting an escape in two.
    /// </summary>
    public static int Length(ReadOnlySpan<byte> content, byte quote, out bool hasEnded)
    {
        ReadOnlySpan<byte> stops = [quote, (byte)'\\', (byte)'\r', (byte)'\n'];
        for (var at = 0; ; at += content[at + 1] is (byte)'\r' or (byte)'\n' ? 1 : 2)
        {
            var next = content[at..].IndexOfAny(stops);
            at = next < 0 ? content.Length : at + next;
            hasEnded = next >= 0 && content[at] != '\\';
            if (hasEnded || at + 1 >= content.Length)
            {
                return at;
            }
        }
    }

    public static byte[] Unescape(ReadOnlySpan<byte> content)
    {
        var text = new ArrayBufferWriter<byte>(content.Length + 8);
        for (int at; (at = content.IndexOf((byte)'\\')) >= 0 && at + 1 < content.Length;)
        {
            text.Write(content[..at]);
            content = content[at..];
            content = content[WriteEscape(content, text)..];
        }

        text.Write(content);
        return text.WrittenSpan.ToArray();
    }

    /// <summary>Returns the escape's length.</summary>
    private static int WriteEscape(ReadOnlySpan<byte> escape, ArrayBufferWriter<byte> text)
    {
        if (Coded(escape) is not ({ } first, var length))
        {
            text.Write(escape[1] switch
            {
                (byte)'n' => "\n"u8,
                (byte)'r' => "\r"u8,
                (byte)'t' => "\t"u8,
                _ => escape[1..2],
            });
            return 2;
        }

        var second = char.IsHighSurrogate(first) ? Coded(escape[length..]) : default;
        Encoding.UTF8.GetBytes($"{first}{second.Unit}", text);
        return length + second.Length;
    }

    /// <summary>From <c>\u0022</c> or <c>\x22</c>.</summary>
    private static (char? Unit, int Length) Coded(ReadOnlySpan<byte> escape)
    {
        var length = escape.StartsWith(@"\u"u8) ? 6 : escape.StartsWith(@"\x"u8) ? 4 : int.MaxValue;
        return escape.Length >= length
            && Utf8Parser.TryParse(escape[2..length], out ushort code, out var digits, 'x')
            && digits == length - 2
                ? ((char?)code, length)
                : (null, 0);
    }
}
