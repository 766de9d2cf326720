using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Clapper.Plugins;

/// <summary>
/// Passes one enhancer's output to the log. A burst beyond the allowance is dropped with a warning; an enhancer
/// that keeps it up is taken to be stuck in a loop.
/// </summary>
internal sealed class OutputMeter(string module, Reporter reporter, Action<ScriptException> flooded)
{
    private const double Allowance = 1 << 20;
    private const double RefillPerSecond = 64 << 10;

    // So that a flood of short lines counts for the scrolling it causes.
    private const int CostOfLine = 64;
    private const int MaxLength = 16 << 10;
    private static readonly TimeSpan s_pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(3);

    private readonly ILogger _logger = reporter.LoggerOf(module);
    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _credit = Allowance;
    private TimeSpan _lastLine;
    private TimeSpan? _floodStart;
    private TimeSpan _lastDropped;

    /// <summary>Whether output has had to be dropped within the last moment.</summary>
    public bool IsFlooding => _floodStart is not null && _clock.Elapsed - _lastDropped <= s_pause;

    public void Write(LogLevel level, string text)
    {
        if (Admit(Math.Min(text.Length, MaxLength) + CostOfLine))
        {
            text = reporter.Redact(text);
            _logger.Log(level, "{Message}", text.Length > MaxLength ? text[..MaxLength] + "…" : text);
        }
    }

    /// <summary>Whether one more failure may be shown. Each costs as much as many lines.</summary>
    public bool AdmitFailure() => Admit(MaxLength);

    private bool Admit(int cost)
    {
        bool begins, lasts;
        lock (_gate)
        {
            var now = _clock.Elapsed;
            _credit = Math.Min(Allowance, _credit + ((now - _lastLine).TotalSeconds * RefillPerSecond));
            _lastLine = now;
            _floodStart = now - _lastDropped > s_pause ? null : _floodStart;
            if (_credit >= cost)
            {
                _credit -= cost;
                return true;
            }

            begins = _floodStart is null;
            lasts = now - (_floodStart ??= now) > s_patience;
            _lastDropped = now;
        }

        if (begins)
        {
            reporter.Warn($"{module}: it prints too much, so some of its output is dropped");
        }
        else if (lasts)
        {
            flooded(new ScriptException($"it was stopped for a flood of output: more than {Sizes.Format((long)RefillPerSecond)} a second for {Sizes.Format(s_patience)}"));
        }

        return false;
    }
}
