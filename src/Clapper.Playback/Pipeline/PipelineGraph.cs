using System.Globalization;
using System.Text;

namespace Clapper.Playback.Pipeline;

/// <summary>Draws what a session is made of at this moment, in Graphviz's dot language.</summary>
internal static class PipelineGraph
{
    /// <summary>The graph of an engine that has nothing open.</summary>
    public static string Idle(Outputs outputs) =>
        Wrap($"  audio_sink [label={Quote("audio sink", outputs.AudioName)}];\n  video_sink [label={Quote("video sink", outputs.Video.GetType().Name)}];\n");

    /// <param name="output">What the audio sink has asked for, if it has been set up.</param>
    public static string Of(Catalog catalog, Outputs outputs, AudioFormat? output)
    {
        var (info, selection, settings) = (catalog.Info, catalog.Selection, outputs.Settings);
        var dot = new StringBuilder($"  demuxer [label={Quote("demuxer", info.Tags.GetFirst(TagNames.ContainerFormat) as string)}];\n");
        if (info.VideoStreams.ElementAtOrDefault(selection.Video) is { } video)
        {
            Chain(dot, "demuxer", video.Codec, [
                ("video_decoder", settings.VideoEnabled ? Invariant($"{catalog.DecoderOf(TrackKind.Video)}\n{video.Width}x{video.Height} {video.PixelFormat}") : "disabled"),
                ("video_filter", settings.VideoFilter),
                ("video_sink", outputs.Video.GetType().Name)]);
            if (info.SubtitleStreams.ElementAtOrDefault(selection.Subtitle) is { } text)
            {
                var origin = text.ExternalUri is null ? "demuxer" : "subtitle_file";
                dot.Append(text.ExternalUri is null ? "" : $"  {origin} [label={Quote("subtitle file", text.Title)}];\n");
                Chain(dot, origin, text.Codec, [("subtitle_decoder", settings.SubtitlesEnabled ? text.Codec : "disabled")]);
                dot.Append("  subtitle_decoder -> video_sink;\n");
            }
        }

        if (info.AudioStreams.ElementAtOrDefault(selection.Audio) is { } audio)
        {
            Chain(dot, "demuxer", audio.Codec, [
                ("audio_decoder", settings.AudioEnabled ? Invariant($"{catalog.DecoderOf(TrackKind.Audio)}\n{audio.SampleRate} Hz, {audio.Channels} ch, {audio.SampleFormat}") : "disabled"),
                ("audio_converter", output is { } format ? Invariant($"{format.SampleRate} Hz, {format.Channels} ch, flt") : ""),
                ("audio_filter", settings.AudioFilter),
                ("audio_tempo", settings.Speed == 1 ? null : Invariant($"x{settings.Speed}")),
                ("audio_sink", Invariant($"{outputs.AudioName}\ngain {settings.Gain:0.###}"))]);
        }

        return Wrap(dot.ToString());
    }

    private static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    private static string Wrap(string body) => $"digraph pipeline {{\n  rankdir=LR;\n  node [shape=box];\n{body}}}\n";

    /// <param name="stages">One with no detail is not in use, and is left out.</param>
    private static void Chain(StringBuilder dot, string from, string? codec, (string Name, string? Detail)[] stages)
    {
        var edge = $" [label={Quote(codec)}]";
        foreach (var (name, detail) in stages.Where(stage => stage.Detail is not null))
        {
            dot.Append(CultureInfo.InvariantCulture, $"  {name} [label={Quote(name.Replace('_', ' '), detail)}];\n  {from} -> {name}{edge};\n");
            (from, edge) = (name, "");
        }
    }

    /// <summary>Names from the media stay text: dot reads escapes, and HTML entities too.</summary>
    private static string Quote(params string?[] lines) => '"' + string.Concat(string.Join('\n', lines.Where(line => !string.IsNullOrEmpty(line))).Select(letter => letter switch
    {
        '\n' => @"\n",
        '"' or '\\' => $"\\{letter}",
        '&' => "&amp;",
        _ => char.IsControl(letter) ? " " : letter.ToString(),
    })) + '"';
}
