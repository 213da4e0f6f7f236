using FilterGen.Design.Families;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Iir;

/// <summary>Finds the least order at which a family keeps the limits on both sides of a transition band.</summary>
internal sealed class OrderSearch(Family family, TransitionBand transition, LossLevels limits)
{
    // An order that misses by this share of the transition band, or less, misses only by rounding.
    private const double Tolerance = 1e-12;

    private readonly Dictionary<int, double> _slacksByOrder = [];

    public int FindLeast()
    {
        (int tooLow, int enough) = Bracket();
        while (enough - tooLow > 1)
        {
            int middle = (tooLow + enough) / 2;
            if (IsEnough(middle))
            {
                enough = middle;
            }
            else
            {
                tooLow = middle;
            }
        }

        return enough;
    }

    private (int TooLow, int Enough) Bracket()
    {
        int tooLow = 0;
        int order = 1;
        while (!IsEnough(order))
        {
            if (order == family.HighestOrder)
            {
                ThrowIfNoOrderIsValid();
                throw new CannotMeetException(
                    "family",
                    Invariant($"no {family.Key} filter up to order {order} meets this mask"),
                    "Widen the transition band, relax the ripple or the attenuation, "
                        + "or use a steeper family such as elliptic."
                );
            }

            int step = family.SteepensWithOrder ? Math.Max(2, order / 2) : 1;
            tooLow = order;
            order = Math.Min(order + step, family.HighestOrder);
        }

        return (tooLow, order);
    }

    /// <summary>
    /// Where no order suits the family's own keys, that is the fault to report, and fitting once more throws it.
    /// </summary>
    private void ThrowIfNoOrderIsValid()
    {
        if (_slacksByOrder.Values.All(double.IsNegativeInfinity))
        {
            transition.Fit(family.HighestOrder, limits, widening: 0);
        }
    }

    // Some families are steeper at even orders than at the odd ones after them, so orders are tried in pairs.
    private bool IsEnough(int order) => Meets(order - 1) || Meets(order);

    private bool Meets(int order) => order > 0 && SlackAt(order) >= -Tolerance * transition.Width;

    private double SlackAt(int order)
    {
        if (!_slacksByOrder.TryGetValue(order, out double slack))
        {
            slack = transition.Slack(order, limits, widening: 0);
            _slacksByOrder[order] = slack;
        }

        return slack;
    }
}
