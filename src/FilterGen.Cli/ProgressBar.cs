namespace FilterGen.Cli;

/// <summary>
/// A bar on standard error. A terminal has it redrawn in place and then erased; a log gets a line for each tenth.
/// </summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private const int Width = 40;

    // The brackets, a space and "100%" make the line so much longer than the bar.
    private const int Trimmings = 7;

    private int _shownPercent;

    public void Report(double share)
    {
        int step = terminal.Redraws ? 1 : 10;
        int percent = (int)(100 * Math.Clamp(share, 0, 1)) / step * step;
        if (percent > _shownPercent)
        {
            string filled = new('#', percent * Width / 100);
            string bar = Invariant($"[{filled, -Width}] {percent, 3}%");
            terminal.Error.Write(terminal.Redraws ? $"\r{bar}" : $"{bar}\n");
            _shownPercent = percent;
        }
    }

    public void Dispose()
    {
        if (terminal.Redraws && _shownPercent > 0)
        {
            terminal.Error.Write($"\r{new string(' ', Width + Trimmings)}\r");
        }
    }
}
