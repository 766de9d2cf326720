using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;

namespace Clapper.Plugins;

/// <summary>
/// One worker process and its pipes. The protocol has two of its own; the standard output and error are the
/// script's; and the standard input is a lifeline that is never written to, and closes when the player ends.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its pipes are closed when the process ends, which CloseAsync brings about.")]
internal sealed class WorkerProcess
{
    private static readonly TimeSpan s_grace = TimeSpan.FromMilliseconds(500);

    // While one worker's ends of its pipes can be inherited, no other worker may be started.
    private static readonly Lock s_starting = new();

    private readonly Action<ScriptException> _died;
    private readonly Process _process;
    private readonly AnonymousPipeServerStream _toWorker;
    private readonly AnonymousPipeServerStream _fromWorker;

    // A worker that has stopped reading must block nothing but this thread.
    private readonly EventLoop _writer;
    private readonly WorkerOutput _output;
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private bool _closing;

    /// <exception cref="ScriptException">The program could not be started.</exception>
    public WorkerProcess(IReadOnlyList<string> command, EnhancerHostOptions options, Action<string> print, Action<ScriptException> died)
    {
        _died = died;
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // The diagnostics port would leave sockets behind in the temporary folder each time a worker is killed.
        start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");

        // Mapping compiled code twice over slows each compilation, and protects nothing in a process that runs trusted scripts.
        start.Environment.TryAdd("DOTNET_EnableWriteXorExecute", "0");
        start.Environment["DOTNET_GCHeapHardLimit"] = $"0x{options.Limits.MemoryBytes:x}";
        foreach (var (name, value) in options.WorkerEnvironment)
        {
            start.Environment[name] = value;
        }

        lock (s_starting)
        {
            _toWorker = new(PipeDirection.Out, HandleInheritability.Inheritable);
            _fromWorker = new(PipeDirection.In, HandleInheritability.Inheritable);
            start.ArgumentList.Add(_toWorker.GetClientHandleAsString());
            start.ArgumentList.Add(_fromWorker.GetClientHandleAsString());
            try
            {
                _process = Process.Start(start)!;
            }
            catch (Win32Exception error)
            {
                _toWorker.Dispose();
                _fromWorker.Dispose();
                throw new ScriptException($"its worker, {command[0]}, could not be started: {Marshal.GetPInvokeErrorMessage(error.NativeErrorCode)}");
            }
            finally
            {
                _toWorker.DisposeLocalCopyOfClientHandle();
                _fromWorker.DisposeLocalCopyOfClientHandle();
            }
        }

        Id = _process.Id;
        _writer = new EventLoop("worker writer");
        _output = new WorkerOutput(print, options.Limits, _process.StandardOutput, _process.StandardError);
        Memory = new MemoryWatch(Id, options.Limits.MemoryBytes, died);
    }

    public int Id { get; }

    public MemoryWatch Memory { get; }

    /// <summary>The command that runs one of the .NET runtimes in a worker.</summary>
    /// <exception cref="ScriptException">The application does not ship the worker.</exception>
    public static IReadOnlyList<string> CommandFor(EnhancerRuntime runtime, string folder)
    {
        var worker = Path.Join(folder, "Clapper.Worker.dll");
        var dotnet = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));

        // An application that is built for no one platform keeps libraries in a runtimes folder, which only its list of dependencies leads to.
        string[] dependencies = Directory.Exists(Path.Join(folder, "runtimes")) && AppContext.GetData("APP_CONTEXT_DEPS_FILES") is string files
            && files.Split(';')[0] is var own && Links.IsInside(own, folder) ? ["exec", "--depsfile", own] : [];
        return File.Exists(worker)
            ? [File.Exists(dotnet) ? dotnet : "dotnet", .. dependencies, worker, runtime.GetType().AssemblyQualifiedName!]
            : throw new ScriptException($"it runs in a worker process, but {worker} is missing: the application must reference Clapper.Worker");
    }

    public void Send(List<ReadOnlyMemory<byte>> frame) => _writer.Post(() =>
    {
        try
        {
            Frames.Write(_toWorker, frame);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The worker has ended, which WatchAsync reports with the cause.
        }
    });

    /// <param name="read">Runs on a thread of its own, and returns when the worker closes its end.</param>
    public void Listen(Action<Stream> read)
    {
        var heard = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Read, EventLoop.StackBytes) { Name = "worker reader", IsBackground = true }.UnsafeStart();
        _ = WatchAsync(heard.Task);

        void Read()
        {
            try
            {
                read(new BufferedStream(_fromWorker, 64 << 10));
            }
            catch (Exception error) when (error is InvalidDataException or OutOfMemoryException)
            {
                _died(new ScriptException($"its worker was stopped: {error.Message}"));
            }

            heard.SetResult();
        }
    }

    public async Task CloseAsync(bool gently)
    {
        _closing = true;
        if (gently)
        {
            _writer.Post(_toWorker.Dispose);
            await Task.WhenAny(_ended.Task, Task.Delay(s_grace)).ConfigureAwait(false);
        }

        Kill();
        await Task.WhenAny(_ended.Task, Task.Delay(s_grace * 4)).ConfigureAwait(false);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private void Kill()
    {
        const int SigKill = 9;
        lock (_gate)
        {
            if (_ended.Task.IsCompleted)
            {
                return;
            }

            // The worker leads a process group, which takes in whatever the script has started.
            if (!OperatingSystem.IsWindows())
            {
                _ = SendSignal(-Id, SigKill);
            }

            _process.Kill();
        }
    }

    private async Task WatchAsync(Task heard)
    {
        // Either can come alone: a child of the script may hold the pipe open, and a script may close it and live on.
        var exited = _process.WaitForExitAsync();
        await Task.WhenAny(heard, exited).ConfigureAwait(false);
        await Task.WhenAny(Task.WhenAll(heard, exited), Task.Delay(s_grace)).ConfigureAwait(false);
        Kill();
        await exited.ConfigureAwait(false);
        await Task.WhenAny(_output.Ended, Task.Delay(s_grace)).ConfigureAwait(false);
        if (!_closing)
        {
            _died(_output.Crash ?? new ScriptException(_process.ExitCode switch
            {
                128 + 9 => "its worker process was killed (signal 9)",
                > 128 and < 160 and var code => $"its worker process crashed (signal {code - 128})",
                var code => $"its worker process exited with code {code}",
            }));
        }

        Memory.Dispose();
        _writer.Stop();
        lock (_gate)
        {
            _toWorker.Dispose();
            _fromWorker.Dispose();
            _process.StandardInput.Dispose();
            _process.StandardOutput.Dispose();
            _process.StandardError.Dispose();
            _process.Dispose();
            _ended.SetResult();
        }
    }
}
