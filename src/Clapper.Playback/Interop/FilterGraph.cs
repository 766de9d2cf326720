using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>A libavfilter chain with one input and one output. The first one made loads that library.</summary>
internal sealed unsafe class FilterGraph : IDisposable
{
    private readonly AVFilterContext* _source;
    private readonly AVFilterContext* _sink;
    private AVFilterGraph* _graph = Av.Allocated(ffmpeg.avfilter_graph_alloc());

    private FilterGraph(string source, string filters, string sink)
    {
        ffmpeg.av_opt_set(_graph, "threads", "1", 0);
        AVFilterInOut* inputs = null, outputs = null;
        var result = ffmpeg.avfilter_graph_parse2(_graph, $"{source},{filters},{sink}", &inputs, &outputs);
        ffmpeg.avfilter_inout_free(&inputs);
        ffmpeg.avfilter_inout_free(&outputs);
        if (result < 0 || (result = ffmpeg.avfilter_graph_config(_graph, null)) < 0)
        {
            Dispose();
            Av.Check(result, $"set up the filter '{filters}'");
        }

        _source = ffmpeg.avfilter_graph_get_filter(_graph, source[..source.IndexOf('=', StringComparison.Ordinal)]);
        _sink = ffmpeg.avfilter_graph_get_filter(_graph, sink);
    }

    /// <summary>A chain that takes and gives interleaved floats.</summary>
    public static FilterGraph ForAudio(string filters, AudioFormat format)
    {
        // "6c" is FFmpeg's usual layout for six channels.
        var source = $"abuffer@in=sample_fmt=flt:sample_rate={format.SampleRate}:channel_layout={format.Channels}c:time_base=1/{format.SampleRate}";
        return new(source, $"{filters},aformat=sample_fmts=flt", "abuffersink@out");
    }

    /// <summary>Takes the frame's content. Null is the end, which lets out what the filters hold back.</summary>
    public void Send(Frame? frame) => Av.Check(ffmpeg.av_buffersrc_add_frame(_source, frame is null ? null : frame.Handle), "filter");

    public bool Receive(Frame frame)
    {
        frame.Clear();
        return ffmpeg.av_buffersink_get_frame(_sink, frame.Handle) >= 0;
    }

    public void Dispose()
    {
        var graph = _graph;
        _graph = null;
        ffmpeg.avfilter_graph_free(&graph);
    }
}
