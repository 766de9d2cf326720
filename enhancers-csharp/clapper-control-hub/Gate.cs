using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Clapper.Stock;

/// <summary>Keeps out other sites' pages, and beyond loopback, whoever lacks the token.</summary>
/// <param name="token">Null when none is needed.</param>
internal sealed class Gate(IPAddress address, string? token)
{
    /// <summary>Whether the request names this machine, and comes from no page or from ours.</summary>
    public bool IsMeantForUs(Request request) =>
        request["Host"] is { } host && Uri.TryCreate($"http://{host}/", UriKind.Absolute, out var named) && named is { UserInfo: "", PathAndQuery: "/", Fragment: "" } && IsOurName(named.IdnHost)
        && (request["Origin"] is not { } origin || origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase));

    public bool HasToken(Request request) => token is null || Matches(request.Query.GetValueOrDefault("token"))
        || (request["Authorization"]?.Split(' ', 2) is [var scheme, var given] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) && Matches(given));

    // A stranger can point a name of their own at this machine, and their page would then count as ours.
    private bool IsOurName(string name) => name == "localhost" || (IPAddress.TryParse(name, out var literal)
        ? IPAddress.IsLoopback(literal) || !IPAddress.IsLoopback(address)
        : !IPAddress.IsLoopback(address) && new[] { Dns.GetHostName(), Environment.MachineName, Environment.MachineName + ".local" }.Contains(name, StringComparer.OrdinalIgnoreCase));

    private bool Matches(string? given) => CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(token!));
}
