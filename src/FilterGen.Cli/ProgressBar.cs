namespace FilterGen.Cli;

/// <summary>
/// A bar on standard error. A terminal has it redrawn in place and then erased; a log gets a line for each tenth.
/// </summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private const int Width = 40;

    private int _shown;

    public void Report(double share)
    {
        int step = terminal.Redraws ? 1 : 10,
            percent = (int)(100 * Math.Clamp(share, 0, 1)) / step * step;
        if (percent > _shown)
        {
            string bar = Invariant($"[{new string('#', percent * Width / 100), -Width}] {percent, 3}%");
            terminal.Error.Write(terminal.Redraws ? $"\r{bar}" : $"{bar}\n");
            _shown = percent;
        }
    }

    public void Dispose() => terminal.Error.Write(terminal.Redraws && _shown > 0 ? $"\r{"", Width + 7}\r" : "");
}
