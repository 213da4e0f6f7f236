using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// What mirrored taps cost as shifts and adds, in adders, kept up to date as they change. A tap that is not zero takes
/// two, with its mirror image. Each odd part takes one more however many taps share it, and one of more than two signed
/// digits may need intermediate sums.
/// </summary>
internal sealed class TapPrice
{
    private const double AddersPerTap = 2;
    private const double AddersPerExtraDigit = 0.25;
    private const double AddersPerBit = 0.03;

    // How many taps have each odd part.
    private readonly Dictionary<long, int> _uses = [];

    public double Total { get; private set; }

    /// <summary>Counts a tap, which is a whole number.</summary>
    public void Add(double tap) => Change(tap, 1);

    /// <summary>Takes away a tap that was added.</summary>
    public void Remove(double tap) => Change(tap, -1);

    private void Change(double tap, int count)
    {
        if (tap == 0)
        {
            return;
        }

        long odd = Dyadic.OddPart((long)tap);
        int usesBefore = _uses.GetValueOrDefault(odd);
        int usesAfter = usesBefore + count;
        _uses[odd] = usesAfter;

        Total += count * (AddersPerTap + (AddersPerBit * long.Log2(odd)));
        bool isOnlyUse = usesBefore == 0 || usesAfter == 0;
        if (odd > 1 && isOnlyUse)
        {
            Total += count * (1 + (AddersPerExtraDigit * (Dyadic.CsdWeight(odd) - 2)));
        }
    }
}
