using FilterGen.Design.Families;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Iir;

/// <summary>
/// A mask's transition band on the prototype's axis, and how a family's approximations fit into it. Distances in it are
/// natural logarithms of frequency ratios. The widening is the distance that the passband reaches into it.
/// </summary>
internal sealed class TransitionBand(Family family, ImmutableArray<double> nulls, double passEdge, double stopEdge)
{
    public double Width => Math.Log(stopEdge / passEdge);

    public bool HasNulls => !nulls.IsEmpty;

    public StretchedPrototype Fit(int order, LossLevels levels, double widening)
    {
        var request = new PrototypeRequest(order, levels, nulls, LimitsEveryRipple: true);
        return StretchedPrototype.Fit(family, request, levels.Pass, edge: passEdge * Math.Exp(widening));
    }

    /// <summary>
    /// How far before the end of this band the stopband of an approximation begins; negative infinity where the family
    /// has no such approximation.
    /// </summary>
    public double Slack(int order, LossLevels levels, double widening)
    {
        try
        {
            (Characteristic characteristic, double stretch) = Fit(order, levels, widening);
            return Math.Log(stopEdge * stretch / family.StopEdge(characteristic, levels.Stop));
        }
        catch (CannotMeetException refusal)
        {
            // An order that is only too steep to compute at these levels may yet be widened by margin.
            bool isTooSteep = refusal is { Key: "order", IsOutOfRange: false };
            return isTooSteep ? Width - widening : double.NegativeInfinity;
        }
    }

    /// <summary>How far the passband and the stopband can both reach into this band.</summary>
    public double FindEqualInset(int order, LossLevels levels)
    {
        // Without nulls, widening the passband moves the stopband by just as much.
        double halfSlack = Math.Max(0, Slack(order, levels, widening: 0) / 2);
        return HasNulls
            ? ScalarSearch.Boundary(inset => Slack(order, levels, inset) >= inset, 0, halfSlack, halvings: 12)
            : halfSlack;
    }
}
