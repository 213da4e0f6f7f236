namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>An FPGA's delays in nanoseconds, and the clocks to aim for where a specification names none.</summary>
/// <param name="LogicNs">The delay of a LUT, with the route to it.</param>
/// <param name="CarryNs">The delay of one bit of a carry chain.</param>
/// <param name="RegisterNs">A register's output delay plus its set-up time.</param>
/// <param name="DspNs">The delay of a multiply.</param>
/// <param name="LoopHz">The search pays area to bring feedback loops up to this clock.</param>
/// <param name="PipelineHz">Logic outside the loops is pipelined for this clock, unless a loop is slower.</param>
internal sealed record Timing(
    double LogicNs = 1.6,
    double CarryNs = 0.15,
    double RegisterNs = 1,
    double DspNs = 5,
    double LoopHz = 60e6,
    double PipelineHz = 110e6
)
{
    /// <summary>How many times faster than these delays the device's fastest speed grade may run.</summary>
    public double FastestGrade { get; init; } = 1;

    /// <summary>How many times faster than its estimate a routed serial core can be counted on to run.</summary>
    public double SerialLead { get; init; } = 1;
}
