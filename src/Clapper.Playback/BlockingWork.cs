namespace Clapper.Playback;

/// <summary>Runs work that waits for I/O on a thread of its own, so that it holds up neither the pool nor a caller who cancels.</summary>
internal static class BlockingWork
{
    /// <param name="abort">Makes the work fail soon. It is called on the cancelling thread.</param>
    /// <exception cref="PlaybackException">The work failed.</exception>
    public static Task<T> RunAsync<T>(Func<T> work, Action abort, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var registration = CancelAtOnce(done, abort, cancellation);
        Start(() =>
        {
            using (registration)
            {
                try
                {
                    done.TrySetResult(work());
                }
                catch (Exception failure)
                {
                    done.TrySetException(PlaybackException.From(failure));
                }
            }
        });
        return done.Task;
    }

    /// <summary>The caller is let go at once, even if the thread is stuck where nothing can interrupt it.</summary>
    public static CancellationTokenRegistration CancelAtOnce<T>(TaskCompletionSource<T> done, Action abort, CancellationToken cancellation) =>
        cancellation.Register(() =>
        {
            done.TrySetCanceled(cancellation);
            abort();
        });

    public static void Start(ThreadStart work) => new Thread(work) { Name = "Clapper open", IsBackground = true }.Start();
}
