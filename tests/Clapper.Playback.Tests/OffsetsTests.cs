using System.Reflection;
using System.Text.RegularExpressions;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Tests;

public sealed partial class OffsetsTests
{
    [Fact]
    public async Task Every_offset_matches_the_installed_headers()
    {
        List<(string Expression, object Value)> claims =
        [
            .. from type in typeof(Offsets).GetNestedTypes()
               from field in type.GetFields(BindingFlags.Public | BindingFlags.Static)
               select ($"offsetof({type.Name}, {WordStart().Replace(field.Name, "_").ToLowerInvariant()})", field.GetValue(null)!),
            ("sizeof(AVOption)", Offsets.SizeOfAVOption),
            ("sizeof(AVSubtitle)", Offsets.SizeOfAVSubtitle),
            ("AV_CODEC_HW_CONFIG_METHOD_HW_DEVICE_CTX", HardwareDevices.TakesDevice),
            ("AV_PKT_DATA_DISPLAYMATRIX", (int)FFmpeg.AutoGen.AVPacketSideDataType.AV_PKT_DATA_DISPLAYMATRIX),
            ("AV_PKT_DATA_METADATA_UPDATE", (int)FFmpeg.AutoGen.AVPacketSideDataType.AV_PKT_DATA_METADATA_UPDATE),
            ("AV_PKT_DATA_SKIP_SAMPLES", (int)FFmpeg.AutoGen.AVPacketSideDataType.AV_PKT_DATA_SKIP_SAMPLES),
            ("AVERROR(EAGAIN)", Av.TryAgain),
            ("AVERROR(EINVAL)", Av.Invalid),
            ("AVERROR_EOF", Av.EndOfFile),
            ("AVERROR_EXIT", Av.Exit),
            ("AVERROR_INVALIDDATA", Av.InvalidData),
            ("AVERROR_OPTION_NOT_FOUND", Av.OptionNotFound),
            ("AVERROR_PROTOCOL_NOT_FOUND", Av.ProtocolNotFound),
            ("AV_OPT_TYPE_STRING", Offsets.StringOption),
            ("sizeof(AVChannelLayout)", System.Runtime.CompilerServices.Unsafe.SizeOf<FFmpeg.AutoGen.AVChannelLayout>()),
            ("LIBAVFORMAT_VERSION_MAJOR", FFmpegLibrary.FileName("avformat").Split('.')[^1]),
        ];
        var source = Media.NewPath("probe.c");
        await File.WriteAllTextAsync(source, $$"""
            #include <stddef.h>
            #include <stdio.h>
            #include <libavcodec/avcodec.h>
            #include <libavformat/avformat.h>
            #include <libavutil/opt.h>
            int main(void) {
            {{string.Concat(claims.Select(claim => $"printf(\"{claim.Expression} = %d\\n\", (int){claim.Expression});\n"))}}
            }
            """);
        var probe = Path.ChangeExtension(source, null);
        await Tool.RunAsync("gcc", [source, "-o", probe]);

        var (output, _) = await Tool.RunAsync(probe, []);

        Assert.Equal(output.TrimEnd().Split('\n'), claims.Select(claim => $"{claim.Expression} = {claim.Value}"));
    }

    [Fact]
    public void Every_function_is_installed_and_declared_as_FFmpeg_AutoGen_has_it()
    {
        Assert.Null(FFmpegLibrary.Problem);
        System.Runtime.InteropServices.Marshal.PrelinkAll(typeof(Libav));
        Assert.All(typeof(Libav).GetMethods(BindingFlags.Public | BindingFlags.Static), ours => Assert.Equal(TypesOf(typeof(FFmpeg.AutoGen.ffmpeg).GetMethod(ours.Name)!), TypesOf(ours)));

        // It wraps callbacks, and arrays of a fixed length, in structs.
        static IEnumerable<Type> TypesOf(MethodInfo method) => method.GetParameters().Select(parameter => parameter.ParameterType).Append(method.ReturnType)
            .Select(type => type.Name.EndsWith("_func", StringComparison.Ordinal) ? typeof(nint) : type.Name.StartsWith("int_array", StringComparison.Ordinal) ? typeof(int*) : type);
    }

    [GeneratedRegex("(?<=.)(?=[A-Z])")]
    private static partial Regex WordStart();
}
