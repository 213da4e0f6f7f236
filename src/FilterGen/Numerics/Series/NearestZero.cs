using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>
/// Finds how near to z = 0 a function has a zero, by the argument principle: its phase turns once around a circle for
/// each zero inside.
/// </summary>
internal static class NearestZero
{
    // Far enough out to see a zero on the unit circle, and short of a singularity that may stand at the limit.
    private const double Outermost = 1 + 1e-6;
    private const double MinDepth = 1e-7;
    private const double MaxDepth = 700;

    // The depth is found to 2e-5 of itself. Weights overflow long before an error of that size could show in them.
    private const int Halvings = 20;

    private const double LongestStep = 1.0 / 1024;
    private const int MaxSteps = 400_000;

    /// <returns>
    /// A radius just inside the nearest zero, or <paramref name="limit"/> if there is none on or in the unit circle.
    /// </returns>
    public static double Of(Func<DelayPoint, Jet> function, double limit)
    {
        double outer = Math.Log(Math.Min(limit, Outermost));
        bool HasZeros(double logDepth) => Encloses(function, outer - Math.Exp(logDepth));
        if (!HasZeros(Math.Log(MinDepth)))
        {
            return limit;
        }

        // In the logarithm of the depth under the outer circle, turned round so that the answer has no zeros.
        return Math.Exp(
            outer
                - Math.Exp(
                    -Search.Boundary(
                        minusLog => !HasZeros(-minusLog),
                        -Math.Log(MaxDepth),
                        -Math.Log(MinDepth),
                        Halvings
                    )
                )
        );
    }

    /// <summary>
    /// The weights are real, so half the circle is enough. A path that cannot be followed counts as one around a zero.
    /// </summary>
    private static bool Encloses(Func<DelayPoint, Jet> function, double logRadius)
    {
        Jet here = function(new(logRadius, 0));
        double turns = 0,
            phase = 0,
            step = LongestStep;
        for (int taken = 0; turns < 0.5; taken++)
        {
            if (taken == MaxSteps || step < 1e-16)
            {
                return true;
            }

            double next = Math.Min(turns + step, 0.5);
            Jet there = function(new(logRadius, next));
            Complex along = new(0, Math.Tau * (next - turns)),
                expected = along * (here.LogSlope + there.LogSlope) / 2,
                surprise = there.Log - here.Log - expected;
            surprise = new(surprise.Real, Math.IEEERemainder(surprise.Imaginary, Math.Tau));
            if (surprise.Magnitude < 0.05 && (along * (there.LogSlope - here.LogSlope)).Magnitude < 0.5)
            {
                (here, turns, phase, step) = (
                    there,
                    next,
                    phase + expected.Imaginary + surprise.Imaginary,
                    Math.Min(1.5 * step, LongestStep)
                );
            }
            else
            {
                step /= 2;
            }
        }

        return phase > Math.PI / 2;
    }
}
