using System.Runtime.InteropServices;

namespace FilterGen.IO.Files;

/// <summary>
/// Cleans up when a signal ends the process, which runs no finally block. Signals are watched only while there is
/// something to clean up.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly List<Interruption> Waiting = [];
    private static readonly List<PosixSignalRegistration> Signals = [];
    private static bool _hasCome;

    private readonly Action _cleanUp;

    /// <param name="cleanUp">Runs on another thread, if a signal comes before this is disposed.</param>
    public Interruption(Action cleanUp)
    {
        _cleanUp = cleanUp;
        lock (Gate)
        {
            if (Waiting.Count == 0)
            {
                Signals.AddRange(
                    new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }.Select(
                        signal => PosixSignalRegistration.Create(signal, CleanUp)
                    )
                );
            }

            Waiting.Add(this);
        }
    }

    /// <summary>
    /// Runs a short step whole, with any signal held back until it is done; after a signal, not at all.
    /// </summary>
    public static void HoldOff(Action step)
    {
        lock (Gate)
        {
            if (_hasCome)
            {
                throw new IOException("the command was interrupted.");
            }

            step();
        }
    }

    /// <summary>For cleaning up, where one file that will not go must not keep the others.</summary>
    public static void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The failure that led here is the one to report.
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            if (Waiting.Remove(this) && Waiting.Count == 0)
            {
                Signals.ForEach(signal => signal.Dispose());
                Signals.Clear();
                _hasCome = false;
            }
        }
    }

    /// <summary>The signal then ends the process as usual.</summary>
    private static void CleanUp(PosixSignalContext context)
    {
        lock (Gate)
        {
            _hasCome = Waiting.Count > 0;
            foreach (Interruption each in Enumerable.Reverse(Waiting))
            {
                Attempt(each._cleanUp);
            }
        }
    }
}
