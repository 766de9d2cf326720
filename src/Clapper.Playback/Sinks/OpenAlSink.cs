using System.Diagnostics;
using Silk.NET.OpenAL;

namespace Clapper.Playback;

/// <summary>Streams to the default device through one OpenAL source, in a context of its own.</summary>
internal sealed unsafe class OpenAlSink : IClockedAudioSink
{
    // From alc.h and alext.h.
    private const int Frequency = 0x1007;
    private const int Connected = 0x313;
    private const int Hrtf = 0x1992;
    private const int OutputLimiter = 0x199A;
    private const int StereoFloat = 0x10011;
    private const int Surround51Float = 0x120C;
    private const int Surround71Float = 0x1212;

    private readonly OpenAlLibrary _library;
    private readonly AL _al;
    private readonly Device* _device;
    private readonly Context* _context;
    private readonly uint _source;
    private readonly bool _mayRest;
    private readonly Queue<(uint Buffer, int Frames)> _queued = new();
    private readonly Stack<uint> _spare = new();
    private AudioFormat _format;
    private long _queuedFrames;
    private bool _playing;
    private bool _resting;

    // The last estimate of Queued while playing, which runs down once the source itself has nothing more to tell.
    private (long Timestamp, TimeSpan Queued) _estimate;

    /// <exception cref="PlaybackException">There is no device.</exception>
    public OpenAlSink(OpenAlLibrary library)
    {
        (_library, _al) = (library, library.Al);
        _device = library.Alc.OpenDevice(null);

        // The sound is mixed already, and should reach the speakers as it is.
        var attributes = stackalloc int[] { Hrtf, 0, OutputLimiter, 0, 0 };
        _context = _device is null ? null : library.Alc.CreateContext(_device, attributes);
        if (_context is null)
        {
            if (_device is not null)
            {
                library.Alc.CloseDevice(_device);
            }

            throw new PlaybackException("there is no sound device");
        }

        using var scope = library.Enter(_context);
        _source = _al.GenSource();
        Version = _al.GetStateProperty(StateString.Version);

        // When the wave back end of OpenAL Soft 1.19 resumes, it writes over the start of its file.
        _mayRest = library.NameOf(_device) != "Wave File Writer";
        Rest();
    }

    public string Version { get; }

    public bool IsConnected => DeviceValue(Connected) != 0;

    public TimeSpan Queued
    {
        get
        {
            using var scope = _library.Enter(_context);
            Reclaim();
            var (offset, latency) = _library.GetProgress(_source);

            // The state is read last: a source that has just run out reports an offset of zero.
            if (State == SourceState.Stopped)
            {
                Reclaim();
            }

            if (_queuedFrames == 0)
            {
                var left = _estimate.Queued - Stopwatch.GetElapsedTime(_estimate.Timestamp);
                return left > TimeSpan.Zero ? left : TimeSpan.Zero;
            }

            var queued = TimeSpan.FromSeconds(((double)_queuedFrames / _format.SampleRate) - offset + latency);
            _estimate = (Stopwatch.GetTimestamp(), queued);
            return queued;
        }
    }

    private SourceState State => (SourceState)SourceValue(GetSourceInteger.SourceState);

    // FFmpeg resamples better than OpenAL does by default, and OpenAL would place a mono source in space.
    public AudioFormat Configure(AudioFormat offered) => _format = new(DeviceValue(Frequency), Math.Max(offered.Channels, 2));

    public void Write(ReadOnlySpan<float> samples)
    {
        using var scope = _library.Enter(_context);
        var buffer = _spare.TryPop(out var spare) ? spare : _al.GenBuffer();
        var format = _format.Channels switch { 8 => Surround71Float, 6 => Surround51Float, _ => StereoFloat };
        fixed (float* data = samples)
        {
            _al.BufferData(buffer, (BufferFormat)format, data, samples.Length * sizeof(float), _format.SampleRate);
        }

        _al.SourceQueueBuffers(_source, 1, &buffer);
        _queued.Enqueue((buffer, samples.Length / _format.Channels));
        _queuedFrames += samples.Length / _format.Channels;

        // A source that ran out stays stopped, and would start again from the first buffer that it still has.
        if (State == SourceState.Stopped)
        {
            Unqueue(_queued.Count - 1);
            _al.SourceRewind(_source);
        }

        if (_playing && State != SourceState.Playing)
        {
            _al.SourcePlay(_source);
        }
    }

    public void SetGain(float gain)
    {
        // A source's gain stops at 1; the listener's does not.
        using var scope = _library.Enter(_context);
        _al.SetListenerProperty(ListenerFloat.Gain, gain);
    }

    public void Play()
    {
        if (_resting)
        {
            _library.ResumeDevice(_device);
        }

        using var scope = _library.Enter(_context);
        (_playing, _resting) = (true, false);
        Reclaim();
        if (_queuedFrames > 0 && State != SourceState.Playing)
        {
            _al.SourcePlay(_source);
        }
    }

    public void Pause()
    {
        using var scope = _library.Enter(_context);
        _playing = false;
        _al.SourcePause(_source);
        Rest();
    }

    public void Flush()
    {
        using var scope = _library.Enter(_context);
        (_playing, _estimate, _queuedFrames) = (false, default, 0);
        _al.SourceRewind(_source);
        _al.SetSourceProperty(_source, SourceInteger.Buffer, 0);
        while (_queued.TryDequeue(out var entry))
        {
            _spare.Push(entry.Buffer);
        }
    }

    public void Dispose()
    {
        Flush();
        using (_library.Enter(_context))
        {
            _al.DeleteSource(_source);
            while (_spare.TryPop(out var buffer))
            {
                _al.DeleteBuffer(buffer);
            }
        }

        _library.Alc.DestroyContext(_context);
        _library.Alc.CloseDevice(_device);
    }

    /// <summary>Stops the mixer's thread, which would otherwise wake dozens of times a second to mix silence.</summary>
    private void Rest()
    {
        if (_mayRest && !_resting)
        {
            _library.PauseDevice(_device);
            _resting = true;
        }
    }

    private void Reclaim()
    {
        if (State == SourceState.Stopped)
        {
            Unqueue(_queued.Count);
            _al.SourceRewind(_source);
        }
        else
        {
            Unqueue(SourceValue(GetSourceInteger.BuffersProcessed));
        }
    }

    private void Unqueue(int count)
    {
        for (var i = 0; i < count; i++)
        {
            var (buffer, frames) = _queued.Dequeue();
            _al.SourceUnqueueBuffers(_source, 1, &buffer);
            _spare.Push(buffer);
            _queuedFrames -= frames;
        }
    }

    private int SourceValue(GetSourceInteger name)
    {
        _al.GetSourceProperty(_source, name, out var value);
        return value;
    }

    private int DeviceValue(int name)
    {
        var value = 0;
        _library.Alc.GetContextProperty(_device, (GetContextInteger)name, 1, &value);
        return value;
    }
}
