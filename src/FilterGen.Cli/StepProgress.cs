namespace FilterGen.Cli;

/// <summary>
/// Says on standard error which step is under way. A terminal gets one line with a count of seconds, which is erased at
/// the end. A log gets a line for each step that lasts, or for every step if those are expected to.
/// </summary>
internal sealed class StepProgress : IDisposable
{
    // A line that wraps cannot be written over.
    private const int MaxStepLength = 68;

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
            if (_step is null)
            {
                return;
            }

            TimeSpan elapsed = _terminal.Clock.GetElapsedTime(_started);
            if (_terminal.Redraws)
            {
                Redraw(_step, elapsed);
            }
            else if (_logsEveryStep || elapsed > Lasting)
            {
                _terminal.Error.WriteLine(_step);
                _step = null;
            }
        }
    }

    private void Redraw(string step, TimeSpan elapsed)
    {
        string seconds = elapsed.TotalSeconds >= 1 ? Invariant($" ({(int)elapsed.TotalSeconds} s)") : "";
        string line = step[..Math.Min(step.Length, MaxStepLength)] + seconds;
        _terminal.Error.Write($"\r{line.PadRight(_drawn)}");
        _drawn = Math.Max(_drawn, line.Length);
    }
}
