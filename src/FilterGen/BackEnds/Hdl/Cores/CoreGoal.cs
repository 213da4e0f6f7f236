using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>What is asked of one core.</summary>
/// <param name="Fpga">The hardware that it runs on.</param>
/// <param name="Architecture">How it makes its products.</param>
/// <param name="SampleRate">The rate that it must sustain, in hertz.</param>
/// <param name="ClockHz">Its clock; null if the specification gives none.</param>
/// <param name="Priority">How its size is weighed against its speed.</param>
internal sealed record CoreGoal(
    Fpga Fpga,
    Architecture Architecture,
    double SampleRate,
    double? ClockHz,
    Priority Priority
)
{
    // Routing varies, so only this share of a clock's period is planned for.
    private const double PlannedShare = 0.85;

    // At this power, being 10% too slow is as bad as being 21% larger.
    private const double UsualLatenessPower = 2;

    // At this power, being 10% too slow is as bad as being twice as large.
    private const double HurriedLatenessPower = 8;

    public bool IsSerial => Architecture == Architecture.Serial;

    /// <inheritdoc cref="LogicOptions.UsesOnlyAdders"/>
    public bool UsesOnlyAdders =>
        !IsSerial && (Architecture == Architecture.Multiplierless || Fpga.Device?.DspBlocks == 0);

    public LogicOptions LogicOptions =>
        new(Fpga, PeriodNs: 1e9 / PlannedHz(Fpga.Timing.PipelineHz), UsesOnlyAdders, HasEnables: !IsSerial);

    /// <summary>The factor on the price of logic that needs this clock period.</summary>
    public double PenaltyForPeriod(double periodNs) =>
        PenaltyForLateness(periodNs * PlannedHz(Fpga.Timing.LoopHz) / 1e9);

    /// <summary>The factor on the price of what takes so many times as long as there is.</summary>
    public double PenaltyForLateness(double lateness) =>
        Math.Pow(Math.Max(lateness, 1), Priority == Priority.Speed ? HurriedLatenessPower : UsualLatenessPower);

    /// <summary>
    /// The clock to plan for: the given one; else the device's usual one, or the sample rate if that is higher.
    /// </summary>
    private double PlannedHz(double usualHz)
    {
        double speedUp = Priority == Priority.Size ? Fpga.Timing.FastestGrade : 1;
        return ClockHz is { } clockHz
            ? clockHz / speedUp / PlannedShare
            : Math.Max(usualHz, SampleRate / speedUp / PlannedShare);
    }
}
