using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rates;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl;

/// <summary>
/// Says what would make a core with changes of rate fit its device. A clock is named only once a core has been built
/// with it, and is estimated to fit and to reach it.
/// </summary>
/// <param name="job">The filter.</param>
/// <param name="request">The target's keys.</param>
/// <param name="tooLarge">The core that does not fit.</param>
internal sealed class RateFitRemedy(BuildJob job, HdlRequest request, RateCore tooLarge)
{
    public string Find()
    {
        if (Clocks().Select(TryBuild).FirstOrDefault(Helps) is not { Core.Goal.ClockHz: { } clockHz } smaller)
        {
            return "No other clock or architecture was found to fit. "
                + "Use fewer taps, a wider transition band, narrower samples, or a larger device.";
        }

        string clock = $"clock = \"{Quantity.Hertz(clockHz)}\"";
        string keys =
            request.Architecture is null ? $"Set {clock}"
            : clockHz == request.ClockHz ? "Remove architecture"
            : $"Remove architecture and set {clock}";
        string size = Quantity.Count(smaller.LogicCells, "logic cell");
        return $"{keys}, which allows a {smaller.Core.Key} core of about {size}.";
    }

    private bool Helps(CoreEstimate? other) =>
        other is { DeviceUse: <= FitRemedy.MaxUse, ReachesClock: true }
        && other.DeviceUse < tooLarge.Estimate().DeviceUse;

    /// <summary>
    /// The given clock with a free choice of architecture; one that a single multiplier needs; the device's.
    /// </summary>
    private IEnumerable<double> Clocks()
    {
        if (request is { Architecture: not null, ClockHz: { } given })
        {
            yield return given;
        }

        double loopHz = request.Fpga.Timing.LoopHz;
        RateGoal serial = new(request.Fpga, Architecture.Serial, ClockHz: null);
        double serialHz = new RateCoreBuilder(tooLarge.Chain, serial).CountClocks() * tooLarge.Goal.SampleRate;
        if (serialHz < loopHz)
        {
            yield return FitRemedy.RoundUpToTwoDigits(serialHz);
        }

        yield return loopHz;
    }

    /// <summary>Builds what the user would get with this clock and no architecture; null if that is refused.</summary>
    private CoreEstimate? TryBuild(double clockHz)
    {
        HdlRequest keys = request with { Architecture = null, ClockHz = clockHz };
        try
        {
            Realisation built = keys.Leader is { } leader ? leader.Search(job).Share(keys) : keys.Search(job).Own;
            return ((RateRealisation)built).Estimate;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }
}
