using FilterGen.Design.Responses;

namespace FilterGen.Design.Prototypes;

/// <summary>The one or two frequencies at which a band ends, and the loss there.</summary>
internal readonly record struct Corner(ImmutableArray<double> Hertz, double LossDb);

/// <summary>
/// The corners and nulls of a prototype's filter. A level is the design's; see <see cref="LossLevels"/>.
/// </summary>
internal interface ICorners
{
    ImmutableArray<double> FindNullsHz();

    Corner PassbandEdge(double level);

    Corner HalfPower();

    Corner StopbandEdge(double level);
}

/// <summary>The corners and nulls of a design in double precision.</summary>
internal sealed class DesignCorners(IPrototypeDesign design) : ICorners
{
    public ImmutableArray<double> FindNullsHz() => design.NullsHz;

    public Corner PassbandEdge(double level) => At(level);

    public Corner HalfPower() => At(LossLevels.HalfPower);

    public Corner StopbandEdge(double level) => At(level);

    private Corner At(double level) => new(design.EdgesAt(level), LossLevels.ToDecibels(level));
}
