using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace SchemaBench.Servers;

/// <summary>Decides whether a server's certificate is good enough.</summary>
/// <param name="authorities">Those that are trusted in place of the system's; null for the system's.</param>
/// <param name="allowsAnyName">Whether the certificate may be for another host.</param>
internal sealed class CertificateCheck(X509Certificate2Collection? authorities, bool allowsAnyName)
{
    /// <summary>It throws where it could return false, so that the reason reaches the user.</summary>
    public bool Accepts(object sender, X509Certificate? certificate, X509Chain? sent, SslPolicyErrors errors)
    {
        if (certificate is not X509Certificate2 own || sent is null)
        {
            throw new AuthenticationException("The server showed no certificate.");
        }

        var systemsFault = errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) ? FaultOf(sent) : null;
        var fault = authorities is null ? systemsFault : FaultUnder(authorities, own, sent);
        if (fault is not null)
        {
            throw new AuthenticationException(
                $"Its certificate, issued by {own.Issuer}, is not trusted ({fault}). "
                + "Give that authority's certificate in the URI's tlsCAFile.");
        }

        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) && !allowsAnyName)
        {
            throw new AuthenticationException(
                $"Its certificate is for {own.GetNameInfo(X509NameType.DnsName, forIssuer: false)}. "
                + "Use that name in the URI, or add tlsAllowInvalidHostnames=true.");
        }

        return true;
    }

    private static string? FaultUnder(X509Certificate2Collection roots, X509Certificate2 own, X509Chain sent)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy = sent.ChainPolicy.Clone();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(roots);
        chain.ChainPolicy.ExtraStore.AddRange(roots);
        return chain.Build(own) ? null : FaultOf(chain);
    }

    private static string FaultOf(X509Chain chain) =>
        chain.ChainStatus is [var first, ..] ? first.StatusInformation.Trim() : "its chain is broken";
}
