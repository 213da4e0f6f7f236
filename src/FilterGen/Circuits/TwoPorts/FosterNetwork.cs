using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>
/// A passive network with two ends, of resistors and one kind of reactance. Its cells stand in series, each a resistor
/// beside a reactance; or side by side, each a resistor in series with one. A value of 0 is a part that a cell lacks.
/// Each cell is one term of d + the sum of r / (s + p), in which d, r and p are all positive.
/// </summary>
internal sealed record FosterNetwork(bool InSeries, PartKind Kind, ImmutableArray<(double Ohms, double Value)> Cells)
{
    private const int MaxCells = 40;
    private const int PointsPerDecade = 16;
    private const int MinPoints = 48;

    /// <summary>
    /// Ever closer networks for an element of order alpha: an admittance C s^alpha, or an impedance L s^alpha. Each
    /// fits s^(alpha - 1).
    /// </summary>
    public static IEnumerable<FosterNetwork> ForElement(
        PartKind kind,
        double value,
        double alpha,
        FrequencyRange band,
        double toleranceDb
    ) =>
        Fits(s => value * Complex.Pow(s, alpha - 1), band, toleranceDb)
            .Select(fit =>
                Printed(
                    inSeries: kind == PartKind.Inductor,
                    kind,
                    [
                        (0, fit.Constant),
                        .. fit.Terms.Select(term =>
                            (kind == PartKind.Inductor ? term.Residue : 1 / term.Residue, term.Residue / term.Pole)
                        ),
                    ]
                )
            );

    /// <summary>
    /// The same for an impedance that only falls with frequency, as RC cells, or only rises, as RL branches.
    /// </summary>
    public static IEnumerable<FosterNetwork> ForImpedance(
        Func<Complex, Complex> impedance,
        bool falls,
        FrequencyRange band,
        double toleranceDb
    ) =>
        Fits(s => falls ? impedance(s) : 1 / impedance(s), band, toleranceDb)
            .Select(fit =>
                Printed(
                    inSeries: falls,
                    falls ? PartKind.Capacitor : PartKind.Inductor,
                    [
                        (falls ? fit.Constant : 1 / fit.Constant, 0),
                        .. fit.Terms.Select(term =>
                            (falls ? term.Residue / term.Pole : term.Pole / term.Residue, 1 / term.Residue)
                        ),
                    ]
                )
            );

    public Jet Impedance(Jet s)
    {
        Jet Reactance(double value) => Kind == PartKind.Inductor ? s.Times(value) : 1 / s.Times(value);
        Jet Cell((double Ohms, double Value) cell) =>
            cell.Value == 0 ? cell.Ohms
            : cell.Ohms == 0 ? Reactance(cell.Value)
            : InSeries ? 1 / ((1 / cell.Ohms) + (1 / Reactance(cell.Value)))
            : cell.Ohms + Reactance(cell.Value);
        return InSeries
            ? Cells.Aggregate((Jet)0, (sum, cell) => sum + Cell(cell))
            : 1 / Cells.Aggregate((Jet)0, (sum, cell) => sum + (1 / Cell(cell)));
    }

    /// <param name="label">Tells this network's parts and nodes from any other's.</param>
    /// <param name="from">One end.</param>
    /// <param name="to">The other.</param>
    public IEnumerable<WiredPart> Wire(string label, string from, string to)
    {
        foreach ((int index, (double ohms, double value)) in Cells.Index())
        {
            string suffix = Cells.Length == 1 ? label : Invariant($"{label}_{index}");
            string Node(int cell) => Invariant($"n{label}_{cell}");
            (string start, string end) = InSeries
                ? (index == 0 ? from : Node(index), index == Cells.Length - 1 ? to : Node(index + 1))
                : (from, to);
            bool hasMiddle = !InSeries && ohms > 0 && value > 0;
            if (ohms > 0)
            {
                yield return new($"R{suffix}", start, hasMiddle ? Node(index) : end, ohms);
            }

            if (value > 0)
            {
                yield return new(
                    $"{(Kind == PartKind.Inductor ? 'L' : 'C')}{suffix}",
                    hasMiddle ? Node(index) : start,
                    end,
                    value
                );
            }
        }
    }

    private static FosterNetwork Printed(
        bool inSeries,
        PartKind kind,
        IEnumerable<(double Ohms, double Value)> cells
    ) => new(inSeries, kind, [.. cells.Select(cell => (Netlist.AsPrinted(cell.Ohms), Netlist.AsPrinted(cell.Value)))]);

    /// <summary>Those of each order in turn that keep the tolerance and have only positive numbers.</summary>
    private static IEnumerable<(double Constant, (double Pole, double Residue)[] Terms)> Fits(
        Func<Complex, Complex> function,
        FrequencyRange band,
        double toleranceDb
    )
    {
        // In units of the band's centre, so that no frequency is too large or too small.
        double centre = Math.Tau * Math.Sqrt(band.Low * band.High),
            room = 1 - Math.Pow(10, -toleranceDb / 20);
        int count = Math.Max(MinPoints, (int)(PointsPerDecade * Math.Log10(band.High / band.Low)));
        FitPoint Point(double hertz) =>
            function(new(0, Math.Tau * hertz)) is var value
                ? new(Math.Tau * hertz / centre, value, room * value.Magnitude)
                : default;
        var problem = new VectorFit([.. FrequencyGrid.Spread(band, count).Select(Point)]);
        return Enumerable
            .Range(0, MaxCells)
            .Select(order => problem.Fit(order, VectorFit.ThoroughRounds))
            .TakeWhile((fit, order) => order == 0 || fit.Usage * room > 1e-13)
            .Where(fit =>
                fit.Usage <= 1
                && fit.Function.Constant > 0
                && fit.Function.Terms.All(term => term.Pole.IsReal() && term.Residue.Real > 0)
            )
            .Select(fit =>
                (
                    fit.Function.Constant,
                    fit.Function.Terms.Select(term => (-term.Pole.Real * centre, term.Residue.Real * centre)).ToArray()
                )
            );
    }
}
