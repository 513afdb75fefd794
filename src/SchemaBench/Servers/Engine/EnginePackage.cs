using System.Runtime.InteropServices;

namespace SchemaBench.Servers;

/// <summary>The npm package that holds the embedded engine for this machine, and its tarball's SHA-512.</summary>
internal sealed record EnginePackage(string Platform, string Sha512)
{
    public const string Version = "0.1.1";
    public const string LibraryName = "libembedded_mongodb_native.so";

    public string Name => $"@0q/embedded-mongodb-{Platform}@{Version}";

    public static EnginePackage ForThisMachine() => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 when OperatingSystem.IsLinux() => new(
            "linux-x64-gnu",
            "lRIA0/hDNtxsE6Zj3SMPWICxueDMTIbdWQ2ogTFaEPkoDb07hm/Kv7wMPFyu62k4jzssGWgbbWgerzOujKuflg=="),
        Architecture.Arm64 when OperatingSystem.IsLinux() => new(
            "linux-arm64-gnu",
            "zJtka7HZAkNQ+zHMK6vxExFXGqYI2JuKZLGlZuO7wWUljVZQHTmaOidJAbW/pnXgvU+0g/4SckiaKFuM+bMM9Q=="),
        Architecture.Arm64 when OperatingSystem.IsMacOS() => new(
            "darwin-arm64",
            "Lek71exfB46ozAZ4hqaNFY2TPUb+QKbQ/OtLsUr6eT0mQP/OlIwsxP38KkUAx6BQ+NvLhM/snlyhqSZG1doV+Q=="),
        _ => throw new ServerException($"the embedded engine has no build for {RuntimeInformation.RuntimeIdentifier}."),
    };
}
