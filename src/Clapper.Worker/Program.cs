using Clapper.Plugins;
using Clapper.Worker;
using Microsoft.Win32.SafeHandles;

if (args is not [var runtimeType, var input, var output])
{
    Console.Error.WriteLine("This is the process that Clapper.Plugins runs enhancers in. It is not for starting by hand.");
    return 2;
}

Lifeline.Hold(int.Parse(input, null), int.Parse(output, null));

// The limit is this process's alone, not that of a .NET program which the script may start.
Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", null);

var server = new WorkerServer((EnhancerRuntime)Activator.CreateInstance(Type.GetType(runtimeType, throwOnError: true)!, nonPublic: true)!, Open(output, FileAccess.Write));
server.Serve(new BufferedStream(Open(input, FileAccess.Read), 64 << 10));

// Returning would wait for any foreground thread of the script's.
Environment.Exit(0);
return 0;

static FileStream Open(string handle, FileAccess access) => new(new SafeFileHandle(nint.Parse(handle, null), ownsHandle: false), access, bufferSize: 0);
