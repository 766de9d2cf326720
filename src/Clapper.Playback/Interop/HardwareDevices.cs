using System.Collections.Concurrent;
using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>Finds a graphics device for a decoder. Each kind is opened at most once, and kept for the process.</summary>
internal static unsafe class HardwareDevices
{
    /// <summary>The value of <c>AV_CODEC_HW_CONFIG_METHOD_HW_DEVICE_CTX</c>.</summary>
    public const int TakesDevice = 1;

    // In order of preference. Vulkan is left out, since a software driver would pass for a device.
    private static readonly string[] Kinds = ["videotoolbox", "d3d11va", "cuda", "vaapi"];
    private static readonly ConcurrentDictionary<AVHWDeviceType, Lazy<nint>> Opened = new();

    /// <summary>Gives a context that is not yet open a device, which FFmpeg then uses for the streams that it suits.</summary>
    /// <returns>The kind of device; null if the machine has none for this codec.</returns>
    public static string? Attach(AVCodecContext* context, AVCodec* implementation)
    {
        foreach (var kind in Kinds)
        {
            var type = Libav.av_hwdevice_find_type_by_name(kind);
            if (Supports(implementation, type) && Opened.GetOrAdd(type, type => new(() => Open(type))).Value is var device and not 0)
            {
                Offsets.Field<nint>(context, Offsets.AVCodecContext.HwDeviceCtx) = (nint)Libav.av_buffer_ref((AVBufferRef*)device);
                return kind;
            }
        }

        return null;
    }

    private static bool Supports(AVCodec* implementation, AVHWDeviceType type)
    {
        for (var i = 0; Libav.avcodec_get_hw_config(implementation, i) is var way && way is not null; i++)
        {
            if (Offsets.Field<AVHWDeviceType>(way, Offsets.AVCodecHWConfig.DeviceType) == type
                && (Offsets.Field<int>(way, Offsets.AVCodecHWConfig.Methods) & TakesDevice) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private static nint Open(AVHWDeviceType type)
    {
        AVBufferRef* device = null;
        return Libav.av_hwdevice_ctx_create(&device, type, null, null, 0) < 0 ? 0 : (nint)device;
    }
}
