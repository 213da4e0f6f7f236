using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Digital;

/// <summary>A target that builds a fixed-point datapath: a processor, or an FPGA.</summary>
internal abstract record DigitalTarget : Target
{
    protected DigitalTarget(TargetFile common)
        : base(common) { }

    public sealed override bool IsDigital => true;

    public sealed override bool HasDatapath => true;

    public sealed override bool CanFollow(Target leader) => leader.HasDatapath;

    public sealed override (string Key, string Message)? ObstacleIn(FilterRequest filter)
    {
        if (filter.SampleRate is null)
        {
            return ("sample_rate", DigitalKeys.NeedsSampleRate(this));
        }

        return filter.DigitalObstacle is { } obstacle ? (obstacle.Key, obstacle.Message) : null;
    }
}
