using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using MongoDB.Driver;

namespace SchemaBench.Servers;

/// <summary>The TLS options of a URI that mongosh obeys and the .NET driver ignores.</summary>
internal static partial class TlsOptions
{
    private const string AuthorityFile = "tlsCAFile";
    private const string KeyFile = "tlsCertificateKeyFile";
    private const string KeyPassword = "tlsCertificateKeyFilePassword";

    /// <summary>As in mongosh, they count only where the URI turns TLS on.</summary>
    /// <exception cref="InputException">A file that the URI names can't be used.</exception>
    public static void Apply(string uri, MongoClientSettings settings)
    {
        if (!settings.UseTls)
        {
            return;
        }

        var tls = settings.SslSettings?.Clone() ?? new SslSettings();
        if (Option(uri, KeyFile) is { } keyFile)
        {
            tls.ClientCertificates = [ReadIdentity(keyFile, Option(uri, KeyPassword))];
        }

        // With tlsInsecure, the driver's own check accepts every certificate.
        settings.AllowInsecureTls |= IsOn(uri, "tlsAllowInvalidCertificates");
        if (!settings.AllowInsecureTls)
        {
            var authorities = Option(uri, AuthorityFile) is { } file ? ReadAuthorities(file) : null;
            var check = new CertificateCheck(authorities, IsOn(uri, "tlsAllowInvalidHostnames"));
#pragma warning disable CA5359 // The check refuses a certificate by throwing.
            tls.ServerCertificateValidationCallback = check.Accepts;
#pragma warning restore CA5359
        }

        settings.SslSettings = tls;
    }

    /// <summary>The same URI for a process that starts in another folder.</summary>
    public static string WithFullPaths(string uri) => FileValue().Replace(
        uri, path => Uri.EscapeDataString(Path.GetFullPath(Uri.UnescapeDataString(path.Value))));

    private static string? Option(string uri, string name) =>
        Regex.Match(uri, $"[?&]{name}=([^&]+)", RegexOptions.IgnoreCase) is { Success: true } option
            ? Uri.UnescapeDataString(option.Groups[1].Value)
            : null;

    private static bool IsOn(string uri, string name) =>
        string.Equals(Option(uri, name), "true", StringComparison.OrdinalIgnoreCase);

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPem(ReadText(AuthorityFile, path));
        }
        catch (CryptographicException)
        {
            authorities.Clear();
        }

        return authorities.Count > 0
            ? authorities
            : throw new InputException(
                $"The URI's {AuthorityFile}, {path}, holds no certificate that can be read. Give a PEM file.");
    }

    private static X509Certificate2 ReadIdentity(string path, string? password)
    {
        var pem = ReadText(KeyFile, path);
        if (pem.Contains("Proc-Type: 4,ENCRYPTED", StringComparison.Ordinal))
        {
            throw new InputException(
                $"The key in {path} is encrypted in OpenSSL's old format, which .NET can't read. "
                + "Convert it with `openssl pkcs8 -topk8`, and put the result beside the certificate in one file.");
        }

        var isEncrypted = pem.Contains("BEGIN ENCRYPTED PRIVATE KEY", StringComparison.Ordinal);
        try
        {
            using var identity = isEncrypted
                ? X509Certificate2.CreateFromEncryptedPem(pem, pem, password)
                : X509Certificate2.CreateFromPem(pem, pem);

            // Windows can't use a key for TLS that exists only in memory.
            return X509CertificateLoader.LoadPkcs12(identity.Export(X509ContentType.Pkcs12), null);
        }
        catch (CryptographicException)
        {
            throw new InputException(
                $"The URI's {KeyFile}, {path}, can't be used. It must hold a certificate and its key in PEM"
                + (isEncrypted ? $", and {KeyPassword} must give the key's password." : "."));
        }
    }

    private static string ReadText(string option, string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The URI's {option} can't be read. {error.Message} Check its path.");
        }
    }

    [GeneratedRegex($"(?<=[?&]({AuthorityFile}|{KeyFile})=)[^&]+", RegexOptions.IgnoreCase)]
    private static partial Regex FileValue();
}
