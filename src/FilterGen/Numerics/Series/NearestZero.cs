using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>
/// Finds how near to z = 0 a function has a zero, by the argument principle: its phase turns once around a circle for
/// each zero inside.
/// </summary>
internal static class NearestZero
{
    // This radius is far enough out to see a zero on the unit circle.
    private const double Outermost = 1 + 1e-6;

    // A circle's depth is how far its ln r lies under that of the outer circle. The least depth stays short of a
    // singularity that may stand at the limit.
    private const double MinDepth = 1e-7;
    private const double MaxDepth = 700;

    // The depth is found to 2e-5 of itself. Weights overflow long before an error of that size could show in them.
    private const int Halvings = 20;

    // Steps around a circle are measured in turns.
    private const double LongestStep = 1.0 / 1024;
    private const double ShortestStep = 1e-16;
    private const double StepGrowth = 1.5;
    private const int MaxSteps = 400_000;

    // A step is taken only if ln f changes over it as its slopes predict, and those slopes nearly agree.
    private const double MaxPredictionError = 0.05;
    private const double MaxBend = 0.5;

    /// <summary>
    /// Finds a radius just inside the nearest zero, or <paramref name="limit"/> if there is no zero on or in the unit
    /// circle.
    /// </summary>
    public static double Of(Func<DelayPoint, Jet> function, double limit)
    {
        double outer = Math.Log(Math.Min(limit, Outermost));
        double LogRadius(double logDepth) => outer - Math.Exp(logDepth);
        bool HasZeros(double logDepth) => EnclosesZero(function, LogRadius(logDepth));
        if (!HasZeros(Math.Log(MinDepth)))
        {
            return limit;
        }

        // The bisection ends on its low side, so it runs over -ln depth to end on a circle with no zeros.
        double minusLogDepth = ScalarSearch.Boundary(
            x => !HasZeros(-x),
            -Math.Log(MaxDepth),
            -Math.Log(MinDepth),
            Halvings
        );
        return Math.Exp(LogRadius(-minusLogDepth));
    }

    /// <summary>
    /// Follows the phase around half a circle, which is enough because the weights are real. A path that cannot be
    /// followed counts as one around a zero.
    /// </summary>
    private static bool EnclosesZero(Func<DelayPoint, Jet> function, double logRadius)
    {
        Jet here = function(new DelayPoint(logRadius, 0));
        double turns = 0;
        double phase = 0;
        double step = LongestStep;
        for (int tried = 0; turns < 0.5; tried++)
        {
            if (tried == MaxSteps || step < ShortestStep)
            {
                return true;
            }

            double next = Math.Min(turns + step, 0.5);
            Jet there = function(new DelayPoint(logRadius, next));

            // The trapezoidal rule predicts the change in ln f, and so tells how many whole turns its phase has made.
            var logZChange = new Complex(0, Math.Tau * (next - turns));
            Complex predicted = logZChange * (here.LogSlope + there.LogSlope) / 2;
            Complex error = WrapPhase(there.Log - here.Log - predicted);
            Complex bend = logZChange * (there.LogSlope - here.LogSlope);
            if (error.Magnitude < MaxPredictionError && bend.Magnitude < MaxBend)
            {
                here = there;
                turns = next;
                phase = phase + predicted.Imaginary + error.Imaginary;
                step = Math.Min(StepGrowth * step, LongestStep);
            }
            else
            {
                step /= 2;
            }
        }

        // Each zero inside adds pi over the half circle.
        return phase > Math.PI / 2;
    }

    private static Complex WrapPhase(Complex log) => new(log.Real, Math.IEEERemainder(log.Imaginary, Math.Tau));
}
