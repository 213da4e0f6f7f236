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
/// Places pairs of transmission zeros for any family. The unknowns are the logarithms of the gaps between the zeros in
/// x = w^2, which keeps them in order and outside the passband.
/// </summary>
/// <param name="shape">The family's approximation with given zeros.</param>
/// <param name="pairs">How many.</param>
/// <param name="stopLevel">The attenuation.</param>
internal sealed class ZeroPlacement(Func<ImmutableArray<double>, Characteristic> shape, int pairs, double stopLevel)
{
    // Limits on the span, ln(x - 1) at the start of the stopband. Below the first, doubles cannot resolve the transition band.
    private const double NarrowestSpan = -15;
    private const double WidestSpan = 300;

    public Characteristic Place(ZeroRule rule)
    {
        Characteristic plain = shape([]);
        double start = Math.Clamp(Math.Log(Math.Max(Math.Pow(plain.Crossing(stopLevel), 2) - 1, 0)), NarrowestSpan, WidestSpan);

        // An inverse Chebyshev filter's zeros, spread less where there are fewer, are close enough to start from.
        double[] spread = [1, .. Enumerable.Range(0, pairs).Select(k => Math.Pow(double.CosPi((k + 0.5) / Math.Sqrt(2.0 * pairs * plain.Order)), -2))];
        double[] GapsAt(double span) => [.. spread.Zip(spread.Skip(1), (low, high) => Math.Log((high - low) * Math.Min(1 + Math.Exp(-span), 4)))];
        double span = RequireResolved(Search.Root(s => Lobes(TryShape(s, GapsAt(s))).Average(dip => dip.Level) - stopLevel, start, NarrowestSpan, WidestSpan, 0.1)) + 0.1;
        return (rule == ZeroRule.Equiripple ? Equiripple(span, GapsAt(span)) : LeastEnergy(plain.Order, span, GapsAt(span))) ?? throw new CannotMeetException(
            "zeros", Invariant($"no placing of {Quantity.Count(pairs, "pair")} of zeros gives this family the attenuation at order {plain.Order}. Ask for fewer zeros or more attenuation."));
    }

    private static double RequireResolved(double span) => span > NarrowestSpan ? span : throw new CannotMeetException(
        "order", "with these zeros the transition band is under a millionth of its edge, too narrow for double precision. Lower the order, or ask for fewer zeros or more attenuation.");

    /// <summary>The deepest dip after each zero; infinitely deep ones where there is no filter.</summary>
    private IEnumerable<Dip> Lobes(Characteristic? characteristic) => characteristic is null
        ? Enumerable.Repeat(new Dip(1, double.NegativeInfinity, 1), pairs)
        : characteristic.Dips().GroupBy(dip => characteristic.TransmissionZeros.Count(zero => zero < dip.End)).Where(lobe => lobe.Key > 0).Select(lobe => lobe.MinBy(dip => dip.Level)!);

    private Characteristic? Equiripple(double span, double[] gaps)
    {
        // With no edge to hold, the first gap runs from the passband.
        gaps[0] = Math.Log(1 + Math.Exp(gaps[0]));
        Characteristic? From(double[] logGaps) => TryShape(1, span, logGaps);
        (double[] best, double error) = Newton.Minimise(gaps, point =>
        {
            double[] dips = [.. Lobes(From(point)).Select(dip => dip.At)];
            return nearby => From(nearby) is { } trial ? dips.Select(w => trial.Level(w) - stopLevel) : dips.Select(_ => double.NaN);
        });
        return error < 5e-7 ? From(best) : null;
    }

    private Characteristic? LeastEnergy(int order, double start, double[] gaps)
    {
        double ExcessAtEdge(double span)
        {
            // In u = edge / w the integrand is nearly a polynomial, but for the filter's poles around w = 1.
            double edge = Math.Sqrt(1 + Math.Exp(span));
            Mass[] rule = [.. Quadrature.Over(0, 1, 2 * order, [edge])];
            IEnumerable<double> Gains(double[] logGaps) => TryShape(span, logGaps) is { } trial
                ? rule.Select(node => Math.Sqrt(node.Weight) / node.At * SignedGain(trial, edge / node.At))
                : rule.Select(_ => double.NaN);
            gaps = Newton.Minimise(gaps, _ => Gains).Point;
            return TryShape(span, gaps)?.Level(edge) - stopLevel ?? double.NegativeInfinity;
        }

        double found = RequireResolved(Search.Root(ExcessAtEdge, start, NarrowestSpan, WidestSpan, 1e-6));
        return Math.Abs(ExcessAtEdge(found)) < 1e-3 ? TryShape(found, gaps) : null;
    }

    /// <summary>|K| in units of its value at the attenuation, changing sign at each zero so that it is smooth in them.</summary>
    private double SignedGain(Characteristic characteristic, double w) =>
        (characteristic.TransmissionZeros.Count(zero => zero < w) % 2 == 0 ? 1 : -1) * Math.Exp((LossLevels.LogLoss(stopLevel) - LossLevels.LogLoss(characteristic.Level(w))) / 2);

    private Characteristic? TryShape(double span, double[] logGaps) => TryShape(1 + Math.Exp(span), span, logGaps);

    /// <summary>Null where the family has no member with these zeros.</summary>
    /// <param name="x">Where the first gap starts.</param>
    /// <param name="span">ln of the unit of the gaps.</param>
    /// <param name="logGaps">The unknowns.</param>
    private Characteristic? TryShape(double x, double span, double[] logGaps)
    {
        ImmutableArray<double> zeros = [.. logGaps.Select(gap => Math.Sqrt(x += Math.Exp(span + gap)))];
        try
        {
            return zeros[0] > 1 + 1e-8 && zeros.Distinct().Count() == pairs ? shape(zeros) : null;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }
}
