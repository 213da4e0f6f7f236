using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>
/// Fits Foster networks to a function over a band, by vector fitting. Each cell is one term of d + the sum of
/// r / (s + p), in which d, r and p are all positive. The networks come with ever more cells, and so ever closer.
/// </summary>
internal static class FosterFit
{
    private const int MaxCells = 40;
    private const int PointsPerDecade = 16;
    private const int MinPoints = 48;

    // A fit with a smaller relative error than this has reached rounding, and more cells would gain nothing.
    private const double MinError = 1e-13;

    /// <summary>
    /// Networks for an element of order alpha: an admittance C s^alpha, or an impedance L s^alpha. Each fits
    /// s^(alpha - 1).
    /// </summary>
    public static IEnumerable<FosterNetwork> ForElement(
        PartKind kind,
        double value,
        double alpha,
        FrequencyRange band,
        double toleranceDb
    )
    {
        bool isInductor = kind == PartKind.Inductor;
        FosterCell CellOf(Term term) => new(isInductor ? term.Residue : 1 / term.Residue, term.Residue / term.Pole);
        foreach (PartialFractions fit in Fits(s => value * Complex.Pow(s, alpha - 1), band, toleranceDb))
        {
            var lossless = new FosterCell(Ohms: 0, fit.Constant);
            yield return FosterNetwork.Printed(inSeries: isInductor, kind, [lossless, .. fit.Terms.Select(CellOf)]);
        }
    }

    /// <summary>Networks of RC cells in series, for an impedance that only falls with frequency.</summary>
    public static IEnumerable<FosterNetwork> ForFallingImpedance(
        Func<Complex, Complex> impedance,
        FrequencyRange band,
        double toleranceDb
    )
    {
        static FosterCell CellOf(Term term) => new(term.Residue / term.Pole, 1 / term.Residue);
        foreach (PartialFractions fit in Fits(impedance, band, toleranceDb))
        {
            var resistor = new FosterCell(fit.Constant, Value: 0);
            FosterCell[] cells = [resistor, .. fit.Terms.Select(CellOf)];
            yield return FosterNetwork.Printed(inSeries: true, PartKind.Capacitor, cells);
        }
    }

    /// <summary>Networks of RL branches in parallel, for an impedance that only rises with frequency.</summary>
    public static IEnumerable<FosterNetwork> ForRisingImpedance(
        Func<Complex, Complex> impedance,
        FrequencyRange band,
        double toleranceDb
    )
    {
        static FosterCell CellOf(Term term) => new(term.Pole / term.Residue, 1 / term.Residue);
        foreach (PartialFractions fit in Fits(s => 1 / impedance(s), band, toleranceDb))
        {
            var resistor = new FosterCell(1 / fit.Constant, Value: 0);
            FosterCell[] cells = [resistor, .. fit.Terms.Select(CellOf)];
            yield return FosterNetwork.Printed(inSeries: false, PartKind.Inductor, cells);
        }
    }

    /// <summary>The fits of each order in turn that keep the tolerance and have only positive numbers.</summary>
    private static IEnumerable<PartialFractions> Fits(
        Func<Complex, Complex> function,
        FrequencyRange band,
        double toleranceDb
    )
    {
        // Frequencies are in units of the band's centre, so that none is too large or too small.
        double centre = Math.Tau * Math.Sqrt(band.Low * band.High);
        double allowedError = 1 - Math.Pow(10, -toleranceDb / 20);
        FitPoint Point(double hertz)
        {
            Complex value = function(new Complex(0, Math.Tau * hertz));
            return new FitPoint(Math.Tau * hertz / centre, value, allowedError * value.Magnitude);
        }

        int count = Math.Max(MinPoints, (int)(PointsPerDecade * Math.Log10(band.High / band.Low)));
        var problem = new VectorFit([.. FrequencyGrid.Spread(band, count).Select(Point)]);
        return Enumerable
            .Range(0, MaxCells)
            .Select(order => problem.Fit(order, VectorFit.ThoroughRounds))
            .TakeWhile((fit, order) => order == 0 || fit.Usage * allowedError > MinError)
            .Where(fit => fit.Usage <= 1)
            .Select(fit => fit.Function)
            .Where(sum => sum.Constant > 0 && sum.Terms.All(term => term.Pole.IsReal() && term.Residue.Real > 0))
            .Select(sum => new PartialFractions(
                sum.Constant,
                [.. sum.Terms.Select(term => new Term(-term.Pole.Real * centre, term.Residue.Real * centre))]
            ));
    }

    /// <summary>The term Residue / (s + Pole).</summary>
    private readonly record struct Term(double Pole, double Residue);

    /// <summary>A constant plus terms.</summary>
    private sealed record PartialFractions(double Constant, ImmutableArray<Term> Terms);
}
