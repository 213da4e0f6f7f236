using System.Diagnostics;

namespace FilterGen.Cli;

/// <summary>
/// Says on standard error which step is under way. A terminal gets one line with a count of seconds, which is erased at the
/// end. A log gets a line for each step that lasts, or for every step if those are expected to.
/// </summary>
internal sealed class StepProgress : IDisposable
{
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(3);

    private readonly Terminal _terminal;
    private readonly bool _logsEveryStep;
    private readonly Timer _timer;
    private readonly Stopwatch _clock = new();
    private readonly Lock _gate = new();
    private string? _step;
    private int _drawn;

    public StepProgress(Terminal terminal, bool logsEveryStep) =>
        (_terminal, _logsEveryStep, _timer) = (terminal, logsEveryStep, new Timer(_ => Show(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(0.5)));

    public void Start(string step)
    {
        lock (_gate)
        {
            _step = step;
            _clock.Restart();
            Show();
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _step = null;
            _terminal.Error.Write(_drawn > 0 ? $"\r{new string(' ', _drawn)}\r" : "");
        }
    }

    private void Show()
    {
        lock (_gate)
        {
            if (_step is not null && _terminal.Redraws)
            {
                // A line that wraps cannot be written over.
                string line = _step[..Math.Min(_step.Length, 68)] + (_clock.Elapsed.TotalSeconds >= 1 ? Invariant($" ({(int)_clock.Elapsed.TotalSeconds} s)") : "");
                _terminal.Error.Write($"\r{line.PadRight(_drawn)}");
                _drawn = Math.Max(_drawn, line.Length);
            }
            else if (_step is not null && (_logsEveryStep || _clock.Elapsed > Lasting))
            {
                _terminal.Error.WriteLine(_step);
                _step = null;
            }
        }
    }
}
