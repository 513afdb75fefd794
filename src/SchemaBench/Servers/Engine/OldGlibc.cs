using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace SchemaBench.Servers;

/// <summary>
/// Lets the engine load on glibc 2.36 and 2.37. It asks for version 2.38 of <c>fmod</c> and of six
/// <c>__isoc23_</c> functions, all of which older glibc has under the plain name and the base version.
/// </summary>
internal static class OldGlibc
{
    private const uint SymbolSection = 11;
    private const uint VersionNeedSection = 0x6FFFFFFE;
    private const int SymbolBytes = 24;

    /// <exception cref="ServerException">This machine's C library can't load the engine at all.</exception>
    public static bool NeedsAdjusting()
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        var version = InstalledVersion();
        if (version is null || version < new Version(2, 36))
        {
            throw new ServerException(
                "the embedded engine needs glibc 2.36 or later, "
                    + $"and this machine has {version?.ToString() ?? "none"}.");
        }

        return version < new Version(2, 38);
    }

    /// <summary>Edits a little-endian 64-bit ELF library in place.</summary>
    public static void Adjust(byte[] elf)
    {
        var sections = UInt16(elf, 0x3C);
        for (var index = 0; index < sections; index++)
        {
            var header = SectionHeader(elf, index);
            var type = (uint)Int32(elf, header + 4);
            var start = Int32(elf, header + 24);
            var size = Int32(elf, header + 32);
            var strings = Int32(elf, SectionHeader(elf, Int32(elf, header + 40)) + 24);
            if (type == SymbolSection)
            {
                UsePlainNames(elf, start, size, strings);
            }
            else if (type == VersionNeedSection)
            {
                UseBaseVersions(elf, start, strings);
            }
        }
    }

    private static void UsePlainNames(byte[] elf, int start, int size, int strings)
    {
        var prefix = "__isoc23_"u8;
        for (var symbol = start; symbol < start + size; symbol += SymbolBytes)
        {
            var name = Int32(elf, symbol);
            if (elf.AsSpan(strings + name).StartsWith(prefix))
            {
                BinaryPrimitives.WriteInt32LittleEndian(elf.AsSpan(symbol), name + prefix.Length);
            }
        }
    }

    private static void UseBaseVersions(byte[] elf, int start, int strings)
    {
        bool Named(int version, ReadOnlySpan<byte> name) =>
            elf.AsSpan(strings + Int32(elf, version + 8)).StartsWith(name);

        var isX64 = RuntimeInformation.ProcessArchitecture == Architecture.X64;
        foreach (var file in Chain(elf, start))
        {
            var versions = Chain(elf, file + Int32(elf, file + 8));
            foreach (var tooNew in versions.Where(version => Named(version, "GLIBC_2.38\0"u8)))
            {
                var oldest = versions.First(version => Named(version, isX64 ? "GLIBC_2.2.5\0"u8 : "GLIBC_2.17\0"u8));

                // The hash, then the name.
                Array.Copy(elf, oldest, elf, tooNew, 4);
                Array.Copy(elf, oldest + 8, elf, tooNew + 8, 4);
            }
        }
    }

    /// <summary>The needed files, and each file's versions, are chains with the step to the next at byte 12.</summary>
    private static List<int> Chain(byte[] elf, int first)
    {
        List<int> entries = [first];
        while (Int32(elf, entries[^1] + 12) != 0)
        {
            entries.Add(entries[^1] + Int32(elf, entries[^1] + 12));
        }

        return entries;
    }

    private static int SectionHeader(byte[] elf, int index) => Int32(elf, 0x28) + (index * UInt16(elf, 0x3A));

    private static int Int32(byte[] elf, int at) => BinaryPrimitives.ReadInt32LittleEndian(elf.AsSpan(at));

    private static int UInt16(byte[] elf, int at) => BinaryPrimitives.ReadUInt16LittleEndian(elf.AsSpan(at));

    private static Version? InstalledVersion()
    {
        try
        {
            return Version.Parse(Marshal.PtrToStringAnsi(GlibcVersion())!);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "gnu_get_libc_version")]
    private static extern nint GlibcVersion();
}
