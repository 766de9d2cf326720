using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;
using FFmpeg.AutoGen;

// This lets the calls be compiled ahead of time.
[assembly: DisableRuntimeMarshalling]

namespace Clapper.Playback.Interop;

/// <summary>
/// The functions of FFmpeg that we call. FFmpeg.AutoGen has them too, but makes a delegate for each of its thousand before
/// the first call, and compiles a stub for each that is used. A test holds these against its declarations.
/// </summary>
internal static unsafe partial class Libav
{
    // FFmpegLibrary finds the installed release's file for each, at its first call.
    private const string Util = "avutil";
    private const string Codec = "avcodec";
    private const string Format = "avformat";
    private const string Filter = "avfilter";
    private const string Resample = "swresample";
    private const string Scale = "swscale";
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    [LibraryImport(Util)]
    public static partial AVBufferRef* av_buffer_ref(AVBufferRef* buf);

    [LibraryImport(Util)]
    public static partial int av_channel_layout_compare(AVChannelLayout* chl, AVChannelLayout* chl1);

    [LibraryImport(Util)]
    public static partial int av_channel_layout_copy(AVChannelLayout* dst, AVChannelLayout* src);

    [LibraryImport(Util)]
    public static partial void av_channel_layout_default(AVChannelLayout* chLayout, int nbChannels);

    [LibraryImport(Util)]
    public static partial void av_channel_layout_uninit(AVChannelLayout* channelLayout);

    [LibraryImport(Util)]
    public static partial AVRational av_d2q(double d, int max);

    [LibraryImport(Util)]
    public static partial void av_dict_free(AVDictionary** m);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial AVDictionaryEntry* av_dict_get(AVDictionary* m, string key, AVDictionaryEntry* prev, int flags);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial int av_dict_set(AVDictionary** pm, string key, string value, int flags);

    [LibraryImport(Util)]
    public static partial double av_display_rotation_get(int* matrix);

    [LibraryImport(Util)]
    public static partial AVFrame* av_frame_alloc();

    [LibraryImport(Util)]
    public static partial int av_frame_copy_props(AVFrame* dst, AVFrame* src);

    [LibraryImport(Util)]
    public static partial void av_frame_free(AVFrame** frame);

    [LibraryImport(Util)]
    public static partial int av_frame_get_buffer(AVFrame* frame, int align);

    [LibraryImport(Util)]
    public static partial void av_frame_move_ref(AVFrame* dst, AVFrame* src);

    [LibraryImport(Util)]
    public static partial int av_frame_ref(AVFrame* dst, AVFrame* src);

    [LibraryImport(Util)]
    public static partial void av_frame_unref(AVFrame* frame);

    [LibraryImport(Util)]
    public static partial void av_free(void* ptr);

    [LibraryImport(Util)]
    public static partial int av_get_bytes_per_sample(AVSampleFormat sampleFmt);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial AVPixelFormat av_get_pix_fmt(string name);

    [LibraryImport(Util)]
    [return: MarshalUsing(typeof(StaticText))]
    public static partial string? av_get_pix_fmt_name(AVPixelFormat pixFmt);

    [LibraryImport(Util)]
    [return: MarshalUsing(typeof(StaticText))]
    public static partial string? av_get_sample_fmt_name(AVSampleFormat sampleFmt);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial int av_hwdevice_ctx_create(AVBufferRef** deviceCtx, AVHWDeviceType type, string? device, AVDictionary* opts, int flags);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial AVHWDeviceType av_hwdevice_find_type_by_name(string name);

    [LibraryImport(Util)]
    public static partial int av_hwframe_transfer_data(AVFrame* dst, AVFrame* src, int flags);

    [LibraryImport(Util)]
    public static partial void av_log_set_callback(nint callback);

    [LibraryImport(Util)]
    public static partial void av_log_set_level(int level);

    [LibraryImport(Util)]
    public static partial void* av_malloc(ulong size);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial int av_opt_get_image_size(void* obj, string name, int searchFlags, int* wOut, int* hOut);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial int av_opt_set(void* obj, string name, string val, int searchFlags);

    [LibraryImport(Util, StringMarshalling = Utf8)]
    public static partial int av_opt_set_double(void* obj, string name, double val, int searchFlags);

    [LibraryImport(Util)]
    public static partial int av_sample_fmt_is_planar(AVSampleFormat sampleFmt);

    [LibraryImport(Util)]
    public static partial int av_strerror(int errnum, byte* errbuf, ulong errbufSize);

    [LibraryImport(Util)]
    [return: MarshalUsing(typeof(StaticText))]
    public static partial string av_version_info();

    [LibraryImport(Codec)]
    public static partial AVPacket* av_packet_alloc();

    [LibraryImport(Codec)]
    public static partial void av_packet_free(AVPacket** pkt);

    [LibraryImport(Codec)]
    public static partial byte* av_packet_get_side_data(AVPacket* pkt, AVPacketSideDataType type, ulong* size);

    [LibraryImport(Codec)]
    public static partial void av_packet_move_ref(AVPacket* dst, AVPacket* src);

    [LibraryImport(Codec)]
    public static partial void av_packet_unref(AVPacket* pkt);

    [LibraryImport(Codec)]
    public static partial AVCodecContext* avcodec_alloc_context3(AVCodec* codec);

    [LibraryImport(Codec)]
    public static partial int avcodec_decode_subtitle2(AVCodecContext* avctx, AVSubtitle* sub, int* gotSubPtr, AVPacket* avpkt);

    [LibraryImport(Codec)]
    public static partial AVCodec* avcodec_find_decoder(AVCodecID id);

    [LibraryImport(Codec)]
    public static partial void avcodec_flush_buffers(AVCodecContext* avctx);

    [LibraryImport(Codec)]
    public static partial void avcodec_free_context(AVCodecContext** avctx);

    [LibraryImport(Codec)]
    public static partial AVCodecHWConfig* avcodec_get_hw_config(AVCodec* codec, int index);

    [LibraryImport(Codec)]
    [return: MarshalUsing(typeof(StaticText))]
    public static partial string avcodec_get_name(AVCodecID id);

    [LibraryImport(Codec)]
    public static partial int avcodec_open2(AVCodecContext* avctx, AVCodec* codec, AVDictionary** options);

    [LibraryImport(Codec)]
    public static partial AVCodecParameters* avcodec_parameters_alloc();

    [LibraryImport(Codec)]
    public static partial int avcodec_parameters_copy(AVCodecParameters* dst, AVCodecParameters* src);

    [LibraryImport(Codec)]
    public static partial void avcodec_parameters_free(AVCodecParameters** par);

    [LibraryImport(Codec)]
    public static partial int avcodec_parameters_to_context(AVCodecContext* codec, AVCodecParameters* par);

    [LibraryImport(Codec)]
    public static partial int avcodec_receive_frame(AVCodecContext* avctx, AVFrame* frame);

    [LibraryImport(Codec)]
    public static partial int avcodec_send_packet(AVCodecContext* avctx, AVPacket* avpkt);

    [LibraryImport(Codec)]
    public static partial void avsubtitle_free(AVSubtitle* sub);

    [LibraryImport(Format, StringMarshalling = Utf8)]
    public static partial AVInputFormat* av_find_input_format(string shortName);

    [LibraryImport(Format)]
    public static partial int av_read_frame(AVFormatContext* s, AVPacket* pkt);

    [LibraryImport(Format)]
    public static partial int av_seek_frame(AVFormatContext* s, int streamIndex, long timestamp, int flags);

    [LibraryImport(Format)]
    public static partial byte* av_stream_get_side_data(AVStream* stream, AVPacketSideDataType type, ulong* size);

    [LibraryImport(Format)]
    public static partial AVFormatContext* avformat_alloc_context();

    [LibraryImport(Format)]
    public static partial void avformat_close_input(AVFormatContext** s);

    [LibraryImport(Format)]
    public static partial int avformat_find_stream_info(AVFormatContext* ic, AVDictionary** options);

    [LibraryImport(Format, StringMarshalling = Utf8)]
    public static partial int avformat_open_input(AVFormatContext** ps, string url, AVInputFormat* fmt, AVDictionary** options);

    [LibraryImport(Format)]
    public static partial AVIOContext* avio_alloc_context(byte* buffer, int bufferSize, int writeFlag, void* opaque, nint readPacket, nint writePacket, nint seek);

    [LibraryImport(Format)]
    public static partial int avio_close(AVIOContext* s);

    [LibraryImport(Format)]
    public static partial void avio_context_free(AVIOContext** s);

    [LibraryImport(Filter)]
    public static partial int av_buffersink_get_frame(AVFilterContext* ctx, AVFrame* frame);

    [LibraryImport(Filter)]
    public static partial int av_buffersrc_add_frame(AVFilterContext* ctx, AVFrame* frame);

    [LibraryImport(Filter)]
    public static partial AVFilterGraph* avfilter_graph_alloc();

    [LibraryImport(Filter)]
    public static partial int avfilter_graph_config(AVFilterGraph* graphctx, void* logCtx);

    [LibraryImport(Filter)]
    public static partial void avfilter_graph_free(AVFilterGraph** graph);

    [LibraryImport(Filter, StringMarshalling = Utf8)]
    public static partial AVFilterContext* avfilter_graph_get_filter(AVFilterGraph* graph, string name);

    [LibraryImport(Filter, StringMarshalling = Utf8)]
    public static partial int avfilter_graph_parse2(AVFilterGraph* graph, string filters, AVFilterInOut** inputs, AVFilterInOut** outputs);

    [LibraryImport(Filter)]
    public static partial void avfilter_inout_free(AVFilterInOut** inout);

    [LibraryImport(Resample)]
    public static partial int swr_alloc_set_opts2(
        SwrContext** ps, AVChannelLayout* outChLayout, AVSampleFormat outSampleFmt, int outSampleRate, AVChannelLayout* inChLayout, AVSampleFormat inSampleFmt, int inSampleRate, int logOffset, void* logCtx);

    [LibraryImport(Resample)]
    public static partial int swr_convert(SwrContext* s, byte** @out, int outCount, byte** @in, int inCount);

    [LibraryImport(Resample)]
    public static partial void swr_free(SwrContext** s);

    [LibraryImport(Resample)]
    public static partial int swr_get_out_samples(SwrContext* s, int inSamples);

    [LibraryImport(Resample)]
    public static partial int swr_init(SwrContext* s);

    [LibraryImport(Scale)]
    public static partial void sws_freeContext(SwsContext* swsContext);

    [LibraryImport(Scale)]
    public static partial int* sws_getCoefficients(int colorspace);

    [LibraryImport(Scale)]
    public static partial SwsContext* sws_getContext(
        int srcW, int srcH, AVPixelFormat srcFormat, int dstW, int dstH, AVPixelFormat dstFormat, int flags, SwsFilter* srcFilter, SwsFilter* dstFilter, double* param);

    [LibraryImport(Scale)]
    public static partial int sws_scale_frame(SwsContext* c, AVFrame* dst, AVFrame* src);

    [LibraryImport(Scale)]
    public static partial int sws_setColorspaceDetails(
        SwsContext* c, int* invTable, int srcRange, int* table, int dstRange, int brightness, int contrast, int saturation);

    /// <summary>Text that stays FFmpeg's, and must not be freed.</summary>
    [CustomMarshaller(typeof(string), MarshalMode.ManagedToUnmanagedOut, typeof(StaticText))]
    private static class StaticText
    {
        public static string? ConvertToManaged(byte* text) => Marshal.PtrToStringUTF8((nint)text);
    }
}
