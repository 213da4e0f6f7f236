using FilterGen.Design.Multirate;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Multirate;

internal static class MultirateSearch
{
    public static MultirateDatapath Run(
        MultirateFilter filter,
        MultirateDesign design,
        FixedPointLimits limits,
        RateCostModel costs
    ) => throw new NotSupportedException();
}
