namespace Clapper.IronLib.Tests;

/// <summary>Runs Python on a thread with the stack that the host gives it.</summary>
internal static class ScriptThread
{
    private const int StackSize = 16 << 20;

    public static Task<T> RunAsync<T>(Func<T> work)
    {
        var task = new Task<T>(work, TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(task.RunSynchronously, StackSize).Start();
        return task;
    }
}
