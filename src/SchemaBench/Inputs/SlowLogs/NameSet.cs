using System.Text;

namespace SchemaBench.Inputs;

/// <summary>A few field names, to look UTF-8 up in without making a string of it.</summary>
internal sealed class NameSet
{
    private readonly byte[][][] byLength;

    public NameSet(params IEnumerable<string> names)
    {
        var all = names.Select(Encoding.UTF8.GetBytes).ToLookup(name => name.Length);
        byLength = [.. Enumerable.Range(0, all.Max(same => same.Key) + 1).Select(length => all[length].ToArray())];
    }

    public bool Contains(ReadOnlySpan<byte> name)
    {
        foreach (var known in name.Length < byLength.Length ? byLength[name.Length] : [])
        {
            if (name[0] == known[0] && name.SequenceEqual(known))
            {
                return true;
            }
        }

        return false;
    }
}
