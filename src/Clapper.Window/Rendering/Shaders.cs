using Silk.NET.OpenGL;

namespace Clapper.Window.Rendering;

/// <summary>A linked program, and where its uniforms are.</summary>
internal sealed record ShaderProgram(uint Name, int Turns, int Rows, int Chroma);

/// <summary>The programs. Each fills the viewport, with four vertices that need no buffer.</summary>
internal static class Shaders
{
    private const string Vertex = """
        #version 330 core
        uniform int turns; // quarters, clockwise
        out vec2 place;
        void main() {
            place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
            gl_Position = vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0);
            for (int i = 0; i < turns; i++) {
                place = vec2(place.y, 1.0 - place.x);
            }
        }
        """;

    private const string YuvFragment = """
        #version 330 core
        uniform sampler2D plane0, plane1, plane2;
        uniform vec4 rows[3];
        uniform vec4 chroma; // scale in xy, shift in zw
        in vec2 place;
        out vec4 color;
        void main() {
            vec2 at = place * chroma.xy + chroma.zw;
            vec4 yuv = vec4(texture(plane0, place).r, CHROMA, 1.0);
            color = vec4(dot(rows[0], yuv), dot(rows[1], yuv), dot(rows[2], yuv), 1.0);
        }
        """;

    private const string RgbaFragment = """
        #version 330 core
        uniform sampler2D plane0;
        in vec2 place;
        out vec4 color;
        void main() {
            color = texture(plane0, place);
        }
        """;

    public static ShaderProgram PlanarYuv(GL gl) => Link(gl, YuvFragment.Replace("CHROMA", "texture(plane1, at).r, texture(plane2, at).r", StringComparison.Ordinal));

    public static ShaderProgram PairedYuv(GL gl) => Link(gl, YuvFragment.Replace("CHROMA", "texture(plane1, at).rg", StringComparison.Ordinal));

    public static ShaderProgram Rgba(GL gl) => Link(gl, RgbaFragment);

    private static ShaderProgram Link(GL gl, string fragment)
    {
        var program = gl.CreateProgram();
        foreach (var (type, source) in new[] { (ShaderType.VertexShader, Vertex), (ShaderType.FragmentShader, fragment) })
        {
            var shader = gl.CreateShader(type);
            gl.ShaderSource(shader, source);
            gl.CompileShader(shader);
            gl.AttachShader(program, shader);
            gl.DeleteShader(shader);
        }

        gl.LinkProgram(program);
        if (gl.GetProgram(program, ProgramPropertyARB.LinkStatus) == 0)
        {
            throw new WindowException($"OpenGL rejects the video shader ({gl.GetProgramInfoLog(program).Trim().ReplaceLineEndings(" ")})");
        }

        gl.UseProgram(program);
        for (var unit = 0; unit < 3; unit++)
        {
            gl.Uniform1(gl.GetUniformLocation(program, $"plane{unit}"), unit);
        }

        return new(program, gl.GetUniformLocation(program, "turns"), gl.GetUniformLocation(program, "rows"), gl.GetUniformLocation(program, "chroma"));
    }
}
