using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// What symmetric taps cost as shifts and adds, in adders, kept up to date as they change. A tap that is not zero takes
/// two, with its mirror image. Each odd part takes one more however many taps share it, and a long one may need
/// helpers.
/// </summary>
internal sealed class TapPrice
{
    private const double AddersOfATap = 2;
    private const double ShareOfAHelper = 0.25;
    private const double ShareOfABit = 0.03;

    private readonly Dictionary<long, int> _uses = [];

    public double Total { get; private set; }

    /// <param name="tap">A whole number.</param>
    /// <param name="count">1 to add it, and -1 to take it away.</param>
    public void Change(double tap, int count)
    {
        if (tap == 0)
        {
            return;
        }

        long odd = Dyadic.OddPart((long)tap);
        int before = _uses.GetValueOrDefault(odd),
            after = _uses[odd] = before + count;
        Total += count * (AddersOfATap + (ShareOfABit * long.Log2(odd)));
        Total +=
            odd > 1 && (before == 0 || after == 0) ? count * (1 + (ShareOfAHelper * (Dyadic.CsdWeight(odd) - 2))) : 0;
    }
}
