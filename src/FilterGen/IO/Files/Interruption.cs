using System.Runtime.InteropServices;

namespace FilterGen.IO.Files;

/// <summary>
/// Cleans up when a signal ends the process, which runs no finally block. Signals are watched only while there is
/// something to clean up.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly PosixSignal[] EndingSignals =
    [
        PosixSignal.SIGINT,
        PosixSignal.SIGTERM,
        PosixSignal.SIGHUP,
        PosixSignal.SIGQUIT,
    ];

    private static readonly Lock Gate = new();
    private static readonly List<Interruption> Waiting = [];
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static bool _isInterrupted;

    private readonly Action _cleanUp;

    /// <param name="cleanUp">Runs on another thread, if a signal comes before this is disposed.</param>
    public Interruption(Action cleanUp)
    {
        _cleanUp = cleanUp;
        lock (Gate)
        {
            if (Waiting.Count == 0)
            {
                StartWatching();
            }

            Waiting.Add(this);
        }
    }

    /// <summary>
    /// Runs a short step whole, with any signal held back until it is done. After a signal, it refuses to run the step.
    /// </summary>
    public static void HoldOff(Action step)
    {
        lock (Gate)
        {
            if (_isInterrupted)
            {
                throw new IOException("the command was interrupted.");
            }

            step();
        }
    }

    /// <summary>Runs a step of cleaning up, and ignores a file error so that the other steps still run.</summary>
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
            bool wasWaiting = Waiting.Remove(this);
            if (wasWaiting && Waiting.Count == 0)
            {
                StopWatching();
            }
        }
    }

    private static void StartWatching()
    {
        foreach (PosixSignal signal in EndingSignals)
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, CleanUp));
        }
    }

    private static void StopWatching()
    {
        foreach (PosixSignalRegistration registration in Registrations)
        {
            registration.Dispose();
        }

        Registrations.Clear();
        _isInterrupted = false;
    }

    /// <summary>Runs every clean-up, the latest first. The signal then ends the process as usual.</summary>
    private static void CleanUp(PosixSignalContext context)
    {
        lock (Gate)
        {
            _isInterrupted = Waiting.Count > 0;
            foreach (Interruption each in Enumerable.Reverse(Waiting))
            {
                Attempt(each._cleanUp);
            }
        }
    }
}
