namespace Clapper.Plugins.Tests.Support;

/// <summary>One application for all the tests of a class, so that they share a started runtime.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "xunit disposes it through IAsyncLifetime.")]
public sealed class SharedApplication : IAsyncLifetime
{
    private Application? _application;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (_application?.DisposeAsync() ?? default);

    /// <summary>The application as a test should find it: with no player, and nothing heard yet.</summary>
    internal async Task<Application> ResetAsync(Action<Home> install)
    {
        if (_application is null)
        {
            _application = new();
            install(_application.Home);
        }

        await _application.ClosePlayersAsync();
        _application.Forget();
        return _application;
    }
}
