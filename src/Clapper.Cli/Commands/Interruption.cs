using System.Runtime.InteropServices;

namespace Clapper.Cli;

/// <summary>Turns Ctrl+C and a request to terminate into a token, so that a command ends in order. A second one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption() => _registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !_source.IsCancellationRequested;
            Request();
        }));

    public CancellationToken Token => _source.Token;

    public void Request() => _ = _source.CancelAsync();

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());
}
