using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Silk.NET.Core.Contexts;
using Silk.NET.OpenAL;

namespace Clapper.Playback;

/// <summary>The system's OpenAL Soft, with the extensions that Silk.NET.OpenAL leaves to other packages.</summary>
internal sealed unsafe partial class OpenAlLibrary
{
    private const int AllDevicesSpecifier = 0x1013;
    private const int SecondsOffsetLatency = 0x1201;

    private static readonly Lazy<OpenAlLibrary> Loaded = new(() => new());

    private readonly delegate* unmanaged[Cdecl]<Context*, byte> _setThreadContext;
    private readonly delegate* unmanaged[Cdecl]<Device*, void> _pauseDevice;
    private readonly delegate* unmanaged[Cdecl]<Device*, void> _resumeDevice;
    private readonly delegate* unmanaged[Cdecl]<uint, int, double*, void> _getSourceDoubles;
    private readonly delegate* unmanaged[Cdecl]<Device*, int, nint> _getString;

    private OpenAlLibrary()
    {
        KeepOffStandardError();
        var file = OperatingSystem.IsWindows() ? "soft_oal.dll" : OperatingSystem.IsMacOS() ? "libopenal.1.dylib" : "libopenal.so.1";
        if (!NativeLibrary.TryLoad(file, out var library))
        {
            throw new PlaybackException("OpenAL is not installed: install OpenAL Soft (on Debian and Ubuntu, the package libopenal1)");
        }

        // Silk.NET's own search for the library parses the application's dependency manifest, which is slow.
        var exports = new LamdaNativeContext(name => NativeLibrary.GetExport(library, name));
        Al = new AL(exports);
        Alc = new ALContext(exports);
        _getString = (delegate* unmanaged[Cdecl]<Device*, int, nint>)NativeLibrary.GetExport(library, "alcGetString");
        _setThreadContext = (delegate* unmanaged[Cdecl]<Context*, byte>)Extension("alcSetThreadContext");
        _pauseDevice = (delegate* unmanaged[Cdecl]<Device*, void>)Extension("alcDevicePauseSOFT");
        _resumeDevice = (delegate* unmanaged[Cdecl]<Device*, void>)Extension("alcDeviceResumeSOFT");
        _getSourceDoubles = (delegate* unmanaged[Cdecl]<uint, int, double*, void>)Extension("alGetSourcedvSOFT");
    }

    /// <exception cref="PlaybackException">OpenAL Soft is not installed.</exception>
    public static OpenAlLibrary Instance => Loaded.Value;

    public AL Al { get; }

    public ALContext Alc { get; }

    /// <summary>The name of an open device.</summary>
    public string NameOf(Device* device) => Marshal.PtrToStringUTF8(_getString(device, AllDevicesSpecifier)) ?? "";

    public List<string> ListDevices()
    {
        // The names follow one another, and an empty one ends the list.
        List<string> names = [];
        for (var name = (byte*)_getString(null, AllDevicesSpecifier); name is not null && *name != 0;)
        {
            names.Add(Marshal.PtrToStringUTF8((nint)name)!);
            name += MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name).Length + 1;
        }

        return names;
    }

    /// <summary>Selects a context for this thread alone, so that other players and the application keep theirs.</summary>
    public Scope Enter(Context* context)
    {
        _setThreadContext(context);
        return new(this);
    }

    public void PauseDevice(Device* device) => _pauseDevice(device);

    public void ResumeDevice(Device* device) => _resumeDevice(device);

    /// <summary>How many seconds of a source's queue have been mixed, and how long after mixing they are heard.</summary>
    public (double Offset, double Latency) GetProgress(uint source)
    {
        var values = stackalloc double[2] { 0, 0 };
        _getSourceDoubles(source, SecondsOffsetLatency, values);
        return (values[0], values[1]);
    }

    /// <summary>Without a sound card, OpenAL and ALSA print a screenful between them. We say it in one line.</summary>
    private static void KeepOffStandardError()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        // A level that the user has set stays.
        _ = SetEnvironment("ALSOFT_LOGLEVEL", "0", overwrite: 0);
        if (NativeLibrary.TryLoad("libasound.so.2", out var alsa))
        {
            var setHandler = (delegate* unmanaged[Cdecl]<delegate* unmanaged[Cdecl]<void>, int>)NativeLibrary.GetExport(alsa, "snd_lib_error_set_handler");
            setHandler(&IgnoreMessage);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void IgnoreMessage()
    {
    }

    // Environment.SetEnvironmentVariable changes a copy that native code does not see.
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    private void* Extension(string name) => Alc.GetProcAddress(null, name) is var function && function is not null
        ? function
        : throw new PlaybackException($"the installed OpenAL lacks {name}: install OpenAL Soft");

    public readonly ref struct Scope(OpenAlLibrary library)
    {
        public void Dispose() => library._setThreadContext(null);
    }
}
