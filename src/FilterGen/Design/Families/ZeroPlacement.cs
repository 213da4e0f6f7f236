using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

internal enum ZeroRule
{
    /// <summary>Every dip of the loss after a zero just touches the attenuation.</summary>
    Equiripple,

    /// <summary>The integral of |K|^2 is least, from the frequency where the attenuation is first reached.</summary>
    Energy,
}

/// <summary>
/// Places pairs of transmission zeros for any family. In x = w^2 the stopband starts at 1 + e^span, and each zero lies
/// e^(span + gap) after the one before. Those logarithms are the unknowns, which keeps the zeros in order.
/// </summary>
/// <param name="shape">The family's approximation with given zeros.</param>
/// <param name="pairs">How many.</param>
/// <param name="stopLevel">The attenuation.</param>
/// <param name="rule">What to place them for.</param>
internal sealed class ZeroPlacement(
    Func<ImmutableArray<double>, Characteristic> shape,
    int pairs,
    double stopLevel,
    ZeroRule rule
)
{
    // Below this, doubles cannot resolve the transition band.
    private const double NarrowestSpan = -13;
    private const double WidestSpan = 300;
    private const int MaxReweightings = 8;

    private readonly Characteristic _plain = shape([]);

    // Each search starts from where the last one ended.
    private double[] _gaps = new double[pairs];

    public Characteristic Place()
    {
        double start = Math.Clamp(
            Math.Log(Math.Max(Math.Pow(_plain.Crossing(stopLevel), 2) - 1, 0)),
            NarrowestSpan,
            WidestSpan
        );
        double span = FindSpan(Reweight, start, firstStep: 1, tolerance: 0.02);
        return (rule == ZeroRule.Equiripple ? Equiripple(span) : LeastEnergy(span))
            ?? throw new CannotMeetException(
                "zeros",
                Invariant($"no placing of {Quantity.Count(pairs, "pair")} of zeros gives this family the ")
                    + Invariant($"attenuation at order {_plain.Order}"),
                "Ask for fewer zeros or more attenuation."
            );
    }

    private static double Edge(double span) => Math.Sqrt(1 + Math.Exp(span));

    private static CannotMeetException TooNarrow() =>
        new(
            "order",
            "with these zeros the transition band is a millionth of its edge or less, "
                + "too narrow for double precision",
            "Lower the order, or ask for fewer zeros or more attenuation."
        );

    /// <summary>
    /// The span at which the zeros that <paramref name="improve"/> finds give just the attenuation at the edge.
    /// </summary>
    private double FindSpan(Action<double> improve, double start, double firstStep, double tolerance)
    {
        double Excess(double span)
        {
            improve(span);
            return TryShape(span, _gaps)?.Level(Edge(span)) - stopLevel ?? double.NegativeInfinity;
        }

        double found = Search.Root(Excess, start, NarrowestSpan, WidestSpan, tolerance, firstStep);
        return found > NarrowestSpan ? found + tolerance : throw TooNarrow();
    }

    /// <summary>
    /// If N stayed as it is and |K|^2 were P / N, the best sqrt(P) would be the monic polynomial of least norm in
    /// v = 1 / (x - 1), which is an orthogonal one. From afar, repeating that is much surer than Newton's iteration.
    /// </summary>
    private void Reweight(double span)
    {
        double V(double w) => Math.Exp(span) / ((w - 1) * (w + 1));
        Mass[] nodes = Stopband(span);
        for (int turn = 0; turn < MaxReweightings && TryShape(span, _gaps) is { } current; turn++)
        {
            double LogWeight(Mass node) =>
                Math.Log(node.Weight)
                - LossLevels.LogLoss(current.Level(node.At))
                - (2 * current.TransmissionZeros.Sum(zero => Math.Log(Math.Abs(V(node.At) - V(zero)))));
            Mass[] logs =
            [
                .. nodes
                    .Select(node => new Mass(V(node.At), LogWeight(node)))
                    .Where(node => double.IsFinite(node.Weight)),
            ];
            double largest = logs.Max(node => node.Weight);
            double[] ends =
            [
                1,
                .. OrthogonalPolynomials
                    .Of([.. logs.Select(node => node with { Weight = Math.Exp(node.Weight - largest) })], pairs)
                    .Roots()
                    .Reverse()
                    .Select(v => 1 / v),
            ];
            (double[] before, _gaps) = (_gaps, [.. ends.Zip(ends.Skip(1), (low, high) => Math.Log(high - low))]);
            if (_gaps.Zip(before).All(gap => Math.Abs(gap.First - gap.Second) < 0.05))
            {
                return;
            }
        }
    }

    private Characteristic? Equiripple(double span)
    {
        // With no edge to hold, the first unknown moves the whole stopband.
        double firstGap = _gaps[0];
        Characteristic? From(double[] point) => TryShape(point[0], [firstGap, .. point[1..]]);
        Func<double[], IEnumerable<double>> ErrorsNear(double[] point)
        {
            double[] dips = From(point) is { } here ? [.. DeepestDips(here).Select(dip => dip.At)] : new double[pairs];
            return nearby =>
                From(nearby) is { } trial ? dips.Select(w => trial.Level(w) - stopLevel) : dips.Select(_ => double.NaN);
        }

        (double[] best, double error) = Newton.Minimise([span, .. _gaps[1..]], ErrorsNear, tolerance: 1e-7);
        return error < 5e-7 ? From(best)
            : best[0] < NarrowestSpan + 1 ? throw TooNarrow()
            : null;
    }

    private Characteristic? LeastEnergy(double start)
    {
        void Minimise(double span)
        {
            Mass[] nodes = Stopband(span);
            IEnumerable<double> Gains(double[] gaps) =>
                TryShape(span, gaps) is { } trial
                    ? nodes.Select(node => Math.Sqrt(node.Weight) * SignedGain(trial, node.At))
                    : nodes.Select(_ => double.NaN);
            _gaps = Newton.Minimise(_gaps, _ => Gains, tolerance: 1e-3).Point;
        }

        double span = FindSpan(Minimise, start, firstStep: 0.03, tolerance: 1e-4);
        return TryShape(span, _gaps) is { } best && Math.Abs(best.Level(Edge(span)) - stopLevel) < 0.05 ? best : null;
    }

    /// <summary>
    /// A rule over the stopband: for the energy itself, or with the weight whose least squares are nearly equiripple.
    /// </summary>
    private Mass[] Stopband(double span) =>
        [
            // In u = edge / w the integrand is nearly a polynomial, but for the filter's poles around w = 1.
            .. Quadrature
                .Over(0, 1, 2 * _plain.Order, [Edge(span)])
                .Select(u => new Mass(
                    Edge(span) / u.At,
                    u.Weight / (rule == ZeroRule.Energy ? u.At * u.At : Math.Sqrt((1 - u.At) * (Edge(span) - u.At)))
                )),
        ];

    private static IEnumerable<Dip> DeepestDips(Characteristic characteristic) =>
        characteristic
            .Dips()
            .GroupBy(dip => characteristic.TransmissionZeros.Count(zero => zero < dip.End))
            .Where(lobe => lobe.Key > 0)
            .Select(lobe => lobe.MinBy(dip => dip.Level)!);

    /// <summary>
    /// |K| in units of its value at the attenuation, changing sign at each zero so that it is smooth in them.
    /// </summary>
    private double SignedGain(Characteristic characteristic, double w) =>
        (characteristic.TransmissionZeros.Count(zero => zero < w) % 2 == 0 ? 1 : -1)
        * Math.Exp((LossLevels.LogLoss(stopLevel) - LossLevels.LogLoss(characteristic.Level(w))) / 2);

    /// <summary>Null where the family has no member with these zeros.</summary>
    private Characteristic? TryShape(double span, double[] gaps)
    {
        double x = 1 + Math.Exp(span);
        ImmutableArray<double> zeros = [.. gaps.Select(gap => Math.Sqrt(x += Math.Exp(span + gap)))];
        try
        {
            return zeros[0] > 1 + 1e-8 && double.IsFinite(x) && zeros.Distinct().Count() == pairs ? shape(zeros) : null;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }
}
