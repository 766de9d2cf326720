using System.Globalization;
using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>A libavfilter chain with one input and one output. The first one made loads that library.</summary>
internal sealed unsafe class FilterGraph : IDisposable
{
    private readonly AVFilterContext* _source;
    private readonly AVFilterContext* _sink;
    private AVFilterGraph* _graph;

    private FilterGraph(Chain chain, string filters, bool configure)
    {
        var result = Build(chain, filters, configure, out _graph);
        if (result < 0)
        {
            // FFmpeg says what is wrong only in its log, which is too costly to follow except for a second try.
            var reason = FFmpegLog.FirstError(() => Build(chain, filters, configure, out _)) ?? Av.Describe(result);
            reason += result == Av.OptionNotFound && !reason.Contains("not found", StringComparison.Ordinal) ? ": option not found" : "";
            throw new PlaybackException($"the filter '{filters}' cannot be used: {reason}".ReplaceLineEndings(" "));
        }

        _source = Libav.avfilter_graph_get_filter(_graph, chain.Source[..chain.Source.IndexOf('=', StringComparison.Ordinal)]);
        _sink = Libav.avfilter_graph_get_filter(_graph, chain.Sink);
    }

    /// <summary>A chain that takes and gives interleaved floats of one format, timed in samples.</summary>
    public static FilterGraph ForAudio(string filters, AudioFormat format) => new(AudioChain(format), filters, configure: true);

    /// <summary>A chain for frames like <paramref name="first"/>, timed in ticks.</summary>
    /// <param name="frameRate">0 if unknown.</param>
    public static FilterGraph ForVideo(string filters, Frame first, double frameRate)
    {
        var settings = string.Create(CultureInfo.InvariantCulture, $"video_size={first.Width}x{first.Height}:pix_fmt={first.Format}:pixel_aspect={first.PixelAspect:R}");
        settings += frameRate > 0 ? string.Create(CultureInfo.InvariantCulture, $":frame_rate={frameRate:R}") : "";
        settings += FFmpegLibrary.NegotiatesColors ? FormattableString.Invariant($":colorspace={(int)first.ColorSpace}:range={(int)first.ColorRange}") : "";
        return new(VideoChain(settings), filters, configure: true);
    }

    /// <summary>Finds what would be wrong with any input: syntax, names, options, or a filter of the other kind.</summary>
    /// <exception cref="PlaybackException">Something is.</exception>
    public static void Check(string filters, TrackKind kind) =>
        new FilterGraph(kind == TrackKind.Audio ? AudioChain(new(48000, 2)) : VideoChain("video_size=64x64:pix_fmt=yuv420p"), filters, configure: false).Dispose();

    /// <summary>Takes the frame's content. Null is the end, which lets out what the filters hold back.</summary>
    public void Send(Frame? frame) => Av.Check(Libav.av_buffersrc_add_frame(_source, frame is null ? null : frame.Handle), "filter");

    public bool Receive(Frame frame)
    {
        frame.Clear();
        return Libav.av_buffersink_get_frame(_sink, frame.Handle) >= 0;
    }

    public void Dispose()
    {
        var graph = _graph;
        _graph = null;
        Libav.avfilter_graph_free(&graph);
    }

    // "6c" is FFmpeg's usual layout for six channels.
    private static Chain AudioChain(AudioFormat format) => new(
        $"abuffer@in=sample_fmt=flt:sample_rate={format.SampleRate}:channel_layout={format.Channels}c:time_base=1/{format.SampleRate}",
        $"aformat=sample_fmts=flt:sample_rates={format.SampleRate}:channel_layouts={format.Channels}c",
        "abuffersink@out");

    // Filters of several inputs fall back to microseconds from any finer unit, and in 7.1 then misplace the end.
    private static Chain VideoChain(string settings) =>
        new($"buffer@in={settings}:time_base=1/{TimeSpan.TicksPerSecond},settb=AVTB", $"settb=1/{TimeSpan.TicksPerSecond}", "buffersink@out");

    /// <param name="built">Null on failure.</param>
    private static int Build(Chain chain, string filters, bool configure, out AVFilterGraph* built)
    {
        var graph = Av.Allocated(Libav.avfilter_graph_alloc());
        if (chain.Sink[0] == 'a')
        {
            Libav.av_opt_set(graph, "threads", "1", 0);
        }

        AVFilterInOut* inputs = null, outputs = null;
        var result = Libav.avfilter_graph_parse2(graph, $"{chain.Source},{filters},{chain.Last},{chain.Sink}", &inputs, &outputs);
        var looseEnds = inputs is not null || outputs is not null;
        Libav.avfilter_inout_free(&inputs);
        Libav.avfilter_inout_free(&outputs);

        // Configuring is what names a pad that nothing is connected to.
        if (result < 0 || ((configure || looseEnds) && (result = Libav.avfilter_graph_config(graph, null)) < 0))
        {
            Libav.avfilter_graph_free(&graph);
        }

        built = graph;
        return result;
    }

    /// <summary>What stands around the user's filters.</summary>
    private sealed record Chain(string Source, string Last, string Sink);
}
