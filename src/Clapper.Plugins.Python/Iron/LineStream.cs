using System.Text;

namespace Clapper.Plugins.Python;

/// <summary>Hands what is written to it on, a line at a time. Any thread may write.</summary>
internal sealed class LineStream(Action<string> print) : MemoryStream
{
    // Output with no line breaks must not pile up.
    private const int MaxLineBytes = 8192;

    private readonly List<byte> _line = [];

    public override bool CanSeek => false;

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        lock (_line)
        {
            foreach (var octet in buffer)
            {
                if (octet != '\n')
                {
                    _line.Add(octet);
                }

                if (octet == '\n' || _line.Count >= MaxLineBytes)
                {
                    EndLine();
                }
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        lock (_line)
        {
            if (_line.Count > 0)
            {
                EndLine();
            }
        }

        base.Dispose(disposing);
    }

    private void EndLine()
    {
        print(Encoding.UTF8.GetString([.. _line]));
        _line.Clear();
    }
}
