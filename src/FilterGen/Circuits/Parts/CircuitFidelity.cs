using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Parts;

/// <summary>
/// How closely a circuit's complex response Hc follows its design H: -20 log10(max |g Hc - H| / max |H|), over
/// frequency, with the flat gain g that makes it best. g is real, of either sign, unless the circuit shifts the phase
/// of its whole passband by design; it is then complex.
/// </summary>
internal static class CircuitFidelity
{
    // Beyond this the figure is rounding, which differs between machines.
    private const double MaxShownDb = 120;

    private const int GoldenSteps = 30;

    public static string Text(double fidelityDb) =>
        fidelityDb > MaxShownDb ? Invariant($"over {MaxShownDb} dB") : Fidelity.Text(fidelityDb);

    /// <param name="built">Hc at a frequency in hertz.</param>
    /// <param name="design">H.</param>
    /// <param name="grid">Ascending frequencies that show every turn of both.</param>
    /// <param name="shiftsPhase">Whether g is complex.</param>
    public static double Decibels(
        Func<double, Complex> built,
        Func<double, Complex> design,
        ImmutableArray<double> grid,
        bool shiftsPhase
    )
    {
        Complex[] actual = [.. grid.Select(hertz => Finite(built(hertz)))];
        Complex[] wanted = [.. grid.Select(hertz => Finite(design(hertz)))];
        Complex gain = BestGain(actual, wanted, shiftsPhase);
        double peak = ScalarSearch.Maximum(hertz => Finite(design(hertz)).Magnitude, grid);
        double error = ScalarSearch.Maximum(
            hertz => Finite((gain * built(hertz)) - design(hertz)).Magnitude / peak,
            grid
        );

        // Adding zero turns a negative zero into a positive one.
        return double.MinNumber(-20 * Math.Log10(error), Fidelity.ExactDb) + 0.0;
    }

    /// <summary>The complex g with the least sum of |g Hc - H|^2.</summary>
    public static Complex LeastSquaresGain(Complex[] actual, Complex[] wanted)
    {
        Complex overlap = 0;
        double energy = 0;
        for (int i = 0; i < actual.Length; i++)
        {
            overlap += Complex.Conjugate(actual[i]) * wanted[i];
            energy += SquaredMagnitude(actual[i]);
        }

        return energy > 0 ? overlap / energy : 0;
    }

    /// <summary>max |g Hc - H|.</summary>
    public static double WorstError(Complex gain, Complex[] actual, Complex[] wanted)
    {
        double worst = 0;
        for (int i = 0; i < actual.Length; i++)
        {
            worst = Math.Max(worst, SquaredMagnitude((gain * actual[i]) - wanted[i]));
        }

        return Math.Sqrt(worst);
    }

    /// <summary>A loss too great for a double counts as infinite.</summary>
    public static Complex Finite(Complex gain) => Complex.IsFinite(gain) ? gain : 0;

    /// <summary>The worst error is convex in g, so golden section finds its least value.</summary>
    private static Complex BestGain(Complex[] actual, Complex[] wanted, bool shiftsPhase)
    {
        Complex fitted = LeastSquaresGain(actual, wanted);
        Complex start = shiftsPhase ? fitted : fitted.Real;

        // Further from the start than this, the error at the circuit's peak alone is greater.
        double reach = 2 * WorstError(start, actual, wanted) / actual.Max(value => value.Magnitude);
        if (!double.IsFinite(reach))
        {
            return start;
        }

        (double At, double Value) BestReal(double imaginary) =>
            ScalarSearch.Peak(
                real => -WorstError(start + new Complex(real, imaginary), actual, wanted),
                -reach,
                reach,
                GoldenSteps
            );

        double shift = shiftsPhase ? ScalarSearch.Peak(part => BestReal(part).Value, -reach, reach, GoldenSteps).At : 0;
        return start + new Complex(BestReal(shift).At, shift);
    }

    private static double SquaredMagnitude(Complex value) =>
        (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
