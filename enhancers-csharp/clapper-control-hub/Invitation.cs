using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using QRCoder;

namespace Clapper.Stock;

/// <summary>The remote control's address, for people and for phones.</summary>
internal static class Invitation
{
    public static string Link(IPAddress bound, int port, string? token) => $"http://{new IPEndPoint(Reachable(bound), port)}/remote{(token is null ? "" : "?token=" + token)}";

    /// <summary>Two rows of a QR code to a line, with the light modules drawn, as suits a dark terminal.</summary>
    public static IEnumerable<string> QrLines(string link)
    {
        using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        return [.. code.ModuleMatrix.Chunk(2).Select(rows => string.Concat(Enumerable.Range(0, rows[0].Length).Select(x => "█▀▄ "[(rows[0][x] ? 2 : 0) + (rows[^1][x] ? 1 : 0)])))];
    }

    // Of several networks, the one with a gateway is the one that a phone is likely to share.
    private static IPAddress Reachable(IPAddress bound) => !bound.Equals(IPAddress.Any) && !bound.Equals(IPAddress.IPv6Any) ? bound
        : NetworkInterface.GetAllNetworkInterfaces().Where(network => network.OperationalStatus != OperationalStatus.Down).Select(network => network.GetIPProperties())
            .OrderBy(network => network.GatewayAddresses.Count == 0).SelectMany(network => network.UnicastAddresses).Select(unicast => unicast.Address)
            .FirstOrDefault(address => address.AddressFamily == bound.AddressFamily && !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
            ?? (bound.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Loopback : IPAddress.IPv6Loopback);
}
