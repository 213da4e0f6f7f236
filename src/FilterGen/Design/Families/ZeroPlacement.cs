using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// Places pairs of transmission zeros for any family. In x = w^2 the stopband starts at 1 + e^span, and each zero lies
/// e^(span + gap) after the one before. Those logarithms are the unknowns, which keeps the zeros in order. Iteratively
/// reweighted least squares brings them close, and Newton's method finishes.
/// </summary>
internal sealed class ZeroPlacement
{
    // Below this, doubles cannot resolve the transition band.
    private const double MinSpan = -13;
    private const double MaxSpan = 300;
    private const double NearestZero = 1 + 1e-8;

    private const int MaxReweightings = 8;
    private const double ReweightedGapTolerance = 0.05;

    // A result is accepted where it misses the stopband level by less than these.
    private const double MaxDipError = 5e-7;
    private const double MaxEdgeError = 0.05;

    private readonly Func<ImmutableArray<double>, Characteristic> _shape;
    private readonly ZeroRequest _request;
    private readonly double _stopLevel;
    private readonly int _order;

    // Each search starts from where the last one ended.
    private double[] _gaps;

    private ZeroPlacement(
        Func<ImmutableArray<double>, Characteristic> shape,
        ZeroRequest request,
        double stopLevel,
        int order
    )
    {
        _shape = shape;
        _request = request;
        _stopLevel = stopLevel;
        _order = order;
        _gaps = new double[request.Pairs];
    }

    /// <summary>The family's approximation with the best zeros.</summary>
    /// <param name="shape">Gives the family's approximation with given zeros.</param>
    /// <param name="request">How many pairs to place, and what for.</param>
    /// <param name="stopLevel">The attenuation; see <see cref="LossLevels"/>.</param>
    public static Characteristic Place(
        Func<ImmutableArray<double>, Characteristic> shape,
        ZeroRequest request,
        double stopLevel
    )
    {
        Characteristic withoutZeros = shape([]);
        var search = new ZeroPlacement(shape, request, stopLevel, withoutZeros.Order);
        double start = Math.Clamp(SpanOf(withoutZeros.Crossing(stopLevel)), MinSpan, MaxSpan);
        double span = search.FindSpan(search.Reweight, start, firstStep: 1, tolerance: 0.02);
        Characteristic? placed = request.Rule switch
        {
            ZeroRule.Equiripple => search.MakeEquiripple(span),
            ZeroRule.Energy => search.MakeEnergyLeast(span),
        };
        return placed ?? throw NoPlacing(request.Pairs, withoutZeros.Order);
    }

    private static double StopEdge(double span) => Math.Sqrt(1 + Math.Exp(span));

    private static double SpanOf(double stopEdge) => Math.Log(Math.Max(Math.Pow(stopEdge, 2) - 1, 0));

    private static CannotMeetException NoPlacing(int pairs, int order) =>
        new(
            "zeros",
            Invariant($"no placing of {Quantity.Count(pairs, "pair")} of zeros gives this family the ")
                + Invariant($"attenuation at order {order}"),
            "Ask for fewer zeros or more attenuation."
        );

    private static CannotMeetException TooNarrow() =>
        new(
            "order",
            "with these zeros the transition band is a millionth of its edge or less, too narrow for double precision",
            "Lower the order, or ask for fewer zeros or more attenuation."
        );

    /// <summary>The frequency of the least loss after each zero.</summary>
    private static double[] DeepestDips(Characteristic characteristic) =>
        [
            .. characteristic
                .Dips()
                .GroupBy(dip => ZerosBelow(characteristic, dip.End))
                .Where(lobe => lobe.Key > 0)
                .Select(lobe => lobe.OrderBy(dip => dip.Level).First().At),
        ];

    private static int ZerosBelow(Characteristic characteristic, double w) =>
        characteristic.TransmissionZeros.Count(zero => zero < w);

    /// <summary>
    /// The stopband's nodes in v = e^span / (x - 1), weighted by |K|^2 with the factors of the zeros divided out.
    /// </summary>
    private static WeightedPoint[] WeightsWithoutZeros(WeightedPoint[] stopband, Characteristic current, double span)
    {
        double V(double w) => Math.Exp(span) / ((w - 1) * (w + 1));

        double LogWeight(WeightedPoint node)
        {
            double logLoss = LossLevels.LogLoss(current.Level(node.At));
            double logFactors = current.TransmissionZeros.Sum(zero => Math.Log(Math.Abs(V(node.At) - V(zero))));
            return Math.Log(node.Weight) - logLoss - (2 * logFactors);
        }

        (double V, double LogWeight)[] nodes =
        [
            .. stopband
                .Select(node => (V: V(node.At), LogWeight: LogWeight(node)))
                .Where(node => double.IsFinite(node.LogWeight)),
        ];
        double largest = nodes.Max(node => node.LogWeight);
        return [.. nodes.Select(node => new WeightedPoint(node.V, Math.Exp(node.LogWeight - largest)))];
    }

    /// <summary>
    /// The span at which the gaps that <paramref name="improveGaps"/> finds give just the attenuation at the edge.
    /// </summary>
    private double FindSpan(Action<double> improveGaps, double start, double firstStep, double tolerance)
    {
        double ExcessAtEdge(double span)
        {
            improveGaps(span);
            return TryShape(span, _gaps) is { } shape
                ? shape.Level(StopEdge(span)) - _stopLevel
                : double.NegativeInfinity;
        }

        double found = ScalarSearch.Root(ExcessAtEdge, start, MinSpan, MaxSpan, tolerance, firstStep);
        if (found > MinSpan)
        {
            // The search stops on the side that falls short.
            return found + tolerance;
        }

        throw TooNarrow();
    }

    /// <summary>
    /// If N stayed as it is and |K|^2 were P / N, the best sqrt(P) would be the monic polynomial of least norm in
    /// v = e^span / (x - 1), which is an orthogonal one. From afar, repeating that is much surer than Newton's method.
    /// </summary>
    private void Reweight(double span)
    {
        WeightedPoint[] stopband = StopbandRule(span);
        for (int turn = 0; turn < MaxReweightings; turn++)
        {
            if (TryShape(span, _gaps) is not { } current)
            {
                return;
            }

            double[] roots = OrthogonalPolynomials
                .Of(WeightsWithoutZeros(stopband, current, span), _request.Pairs)
                .Roots();

            // In 1/v the stopband starts at 1, and the distances between the zeros are e^gap.
            double[] ends = [1, .. roots.Reverse().Select(v => 1 / v)];
            double[] gaps = [.. ends.Zip(ends.Skip(1), (low, high) => Math.Log(high - low))];
            bool hasSettled = gaps.Zip(_gaps).All(gap => Math.Abs(gap.First - gap.Second) < ReweightedGapTolerance);
            _gaps = gaps;
            if (hasSettled)
            {
                return;
            }
        }
    }

    private Characteristic? MakeEquiripple(double span)
    {
        // With no edge to hold, the span takes the place of the first gap among the unknowns, and moves the whole
        // stopband.
        double firstGap = _gaps[0];
        Characteristic? ShapeAt(double[] unknowns) => TryShape(unknowns[0], [firstGap, .. unknowns[1..]]);

        IEnumerable<double> ErrorsAt(double[] dips, double[] unknowns) =>
            ShapeAt(unknowns) is { } trial
                ? dips.Select(w => trial.Level(w) - _stopLevel)
                : dips.Select(_ => double.NaN);

        Func<double[], IEnumerable<double>> ErrorsNear(double[] unknowns)
        {
            double[] dips = ShapeAt(unknowns) is { } here ? DeepestDips(here) : new double[_request.Pairs];
            return nearby => ErrorsAt(dips, nearby);
        }

        (double[] best, double error) = Newton.Minimise([span, .. _gaps[1..]], ErrorsNear, tolerance: 1e-7);
        if (error < MaxDipError)
        {
            return ShapeAt(best);
        }

        if (best[0] < MinSpan + 1)
        {
            throw TooNarrow();
        }

        return null;
    }

    private Characteristic? MakeEnergyLeast(double start)
    {
        double span = FindSpan(MinimiseEnergyAt, start, firstStep: 0.03, tolerance: 1e-4);
        if (TryShape(span, _gaps) is not { } best)
        {
            return null;
        }

        return Math.Abs(best.Level(StopEdge(span)) - _stopLevel) < MaxEdgeError ? best : null;
    }

    private void MinimiseEnergyAt(double span)
    {
        // The energy is the sum of the squares of these gains.
        WeightedPoint[] stopband = StopbandRule(span);
        IEnumerable<double> WeightedGains(double[] gaps) =>
            TryShape(span, gaps) is { } trial
                ? stopband.Select(node => Math.Sqrt(node.Weight) * SignedGain(trial, node.At))
                : stopband.Select(_ => double.NaN);

        _gaps = Newton.Minimise(_gaps, _ => WeightedGains, tolerance: 1e-3).Point;
    }

    /// <summary>
    /// A quadrature rule over the stopband: for the energy itself, or with the weight whose least squares are nearly
    /// equiripple.
    /// </summary>
    private WeightedPoint[] StopbandRule(double span)
    {
        double edge = StopEdge(span);
        double Divisor(double u) => _request.Rule == ZeroRule.Energy ? u * u : Math.Sqrt((1 - u) * (edge - u));

        // In u = edge / w the integrand is nearly a polynomial, but for the filter's poles around w = 1.
        IEnumerable<WeightedPoint> inU = Quadrature.Over(0, 1, 2 * _order, [edge]);
        return [.. inU.Select(node => new WeightedPoint(edge / node.At, node.Weight / Divisor(node.At)))];
    }

    /// <summary>
    /// |K| in units of its value at the attenuation, changing sign at each zero so that it is smooth in them.
    /// </summary>
    private double SignedGain(Characteristic characteristic, double w)
    {
        int sign = ZerosBelow(characteristic, w) % 2 == 0 ? 1 : -1;
        double logPower = LossLevels.LogLoss(_stopLevel) - LossLevels.LogLoss(characteristic.Level(w));
        return sign * Math.Exp(logPower / 2);
    }

    /// <summary>The family's member with these zeros; null where it has none.</summary>
    private Characteristic? TryShape(double span, double[] gaps)
    {
        double[] zeros = new double[gaps.Length];
        double x = 1 + Math.Exp(span);
        for (int i = 0; i < gaps.Length; i++)
        {
            x += Math.Exp(span + gaps[i]);
            zeros[i] = Math.Sqrt(x);
        }

        bool areUsable = zeros[0] > NearestZero && double.IsFinite(x) && zeros.Distinct().Count() == _request.Pairs;
        try
        {
            return areUsable ? _shape([.. zeros]) : null;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }
}
