namespace FilterGen.Cli;

/// <summary>
/// Says on standard error which step is under way. A terminal gets one line with a count of seconds, which is erased at
/// the end. A log gets a line for each step that lasts, or for every step if those are expected to.
/// </summary>
internal sealed class StepProgress : IDisposable
{
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(3);

    private readonly Terminal _terminal;
    private readonly bool _logsEveryStep;
    private readonly ITimer _timer;
    private readonly Lock _gate = new();
    private string? _step;
    private long _started;
    private int _drawn;

    public StepProgress(Terminal terminal, bool logsEveryStep)
    {
        _terminal = terminal;
        _logsEveryStep = logsEveryStep;
        _timer = terminal.Clock.CreateTimer(_ => Show(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(0.5));
    }

    public void Start(string step)
    {
        lock (_gate)
        {
            _step = step;
            _started = _terminal.Clock.GetTimestamp();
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
            TimeSpan elapsed = _terminal.Clock.GetElapsedTime(_started);
            if (_step is not null && _terminal.Redraws)
            {
                // A line that wraps cannot be written over.
                string line =
                    _step[..Math.Min(_step.Length, 68)]
                    + (elapsed.TotalSeconds >= 1 ? Invariant($" ({(int)elapsed.TotalSeconds} s)") : "");
                _terminal.Error.Write($"\r{line.PadRight(_drawn)}");
                _drawn = Math.Max(_drawn, line.Length);
            }
            else if (_step is not null && (_logsEveryStep || elapsed > Lasting))
            {
                _terminal.Error.WriteLine(_step);
                _step = null;
            }
        }
    }
}
