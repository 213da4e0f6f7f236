using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// Looks for the least order, and the delay to go with it, at which a fit keeps its tolerance. Fits are made in
/// s = (1 - z) / (1 + z), where poles that crowd at z = 1 are spread out and the stable ones fill the left half plane.
/// </summary>
internal sealed class FitSearch
{
    public const int MaxOrder = 48;
    public const int MaxDelay = 100_000;

    // The rest of the tolerance is for rounding the coefficients.
    private const double Share = 0.95;

    // Outside the band a fit is free, but for a ceiling: so far over the band's peak, or over the exact gain up to a
    // cap.
    private const double Ceiling = 1.4;
    private const int LimitPoints = 48;

    private const int EveryOrderUpTo = 10;
    private const int NumeratorBits = 384;

    // Times the band's peak. Gain outside the band costs bits, so each order tries the lowest cap first. Under the
    // last, the fit is made without limits and only judged by them, which finds a response that is rational already.
    private static readonly ImmutableArray<double> Caps = [64, 4096, 262_144, 1e8];
    private static readonly ImmutableArray<double> LeakShares = [1, 0.5, 0.25, 0.1, 0];

    private readonly SampledResponse _exact;
    private readonly ReferenceResponse _reference;
    private readonly double _toleranceDb;
    private readonly double _peak;
    private readonly int[] _delays;
    private readonly double[] _outside;
    private readonly Dictionary<(int Delay, double Cap), VectorFit> _problems = [];
    private int _bestDelay;

    /// <param name="exact">The response.</param>
    /// <param name="reference">The same over the band.</param>
    /// <param name="toleranceDb">The limit.</param>
    /// <param name="bulkDelay">The most samples to take out.</param>
    public FitSearch(SampledResponse exact, ReferenceResponse reference, double toleranceDb, double bulkDelay)
    {
        (_exact, _reference, _toleranceDb, _peak) = (
            exact,
            reference,
            toleranceDb,
            reference.Hertz.Max(hertz => reference.Gain(hertz).Magnitude)
        );
        if (
            reference.Hertz.Where(hertz => !(reference.Gain(hertz).Magnitude < 1e11 * reference.Top)).ToArray()
            is [var hertz, ..]
        )
        {
            throw new CannotMeetException(
                "fit",
                $"at {Quantity.Hertz(hertz)} the gain is infinite, or beyond what a double holds, "
                    + "and no stable filter can follow it",
                "Choose a band without that frequency."
            );
        }

        int longest =
            bulkDelay <= MaxDelay
                ? (int)(bulkDelay + 1e-6)
                : throw new CannotMeetException(
                    "sample_rate",
                    Invariant($"the delay is {Quantity.Rounded(bulkDelay)} samples, ")
                        + Invariant($"and a delay line holds at most {MaxDelay}"),
                    "Lower the sample rate."
                );

        // A front that losses or the rule have smeared starts early, so the best delay may be well short of the
        // longest.
        _delays =
        [
            .. Enumerable.Range(-1, 36).Select(i => Math.Max(longest - (int)Math.Pow(2, i / 2.0), 0)).Distinct(),
        ];

        // The limits lie closest beside the band, where a fit is most tempted to rise.
        (double low, double high) = (Warped(reference.Band.Low), Warped(reference.Band.High));
        _outside =
        [
            .. Enumerable
                .Range(1, LimitPoints)
                .Select(i => Math.Pow((double)i / LimitPoints, 2))
                .SelectMany(step =>
                    new[] { low * Math.Pow(1e-4, step), high * Math.Pow(Math.Max(1e3 / high, 1e2), step) }
                )
                .Select(w => double.AtanPi(w) * exact.Rate)
                .Concat([0, exact.Rate / 2])
                .Where(hertz => !reference.Band.Contains(hertz))
                .Distinct(),
        ];
    }

    /// <summary>The relative error that a fit may have.</summary>
    private double Room => 1 - Math.Pow(10, -Share * _toleranceDb / 20);

    public Found Run()
    {
        int failing = -1;
        for (
            int order = 0;
            order <= MaxOrder && _reference.IsResolved;
            order = order < EveryOrderUpTo || order == MaxOrder ? order + 1 : Math.Min(order * 4 / 3, MaxOrder)
        )
        {
            if (Try(order) is { } found)
            {
                while (found.Order - failing > 1)
                {
                    int middle = (failing + found.Order) / 2;
                    (failing, found) = Try(middle) is { } lower ? (failing, lower) : (middle, found);
                }

                return found;
            }

            failing = order;
        }

        throw new CannotMeetException(
            "fit",
            Invariant($"no stable filter up to order {MaxOrder} was found within ")
                + Invariant($"{Deviation.Allowed(_toleranceDb)} {ReferenceResponse.Describe(_reference.Band)}"),
            "Narrow the band, raise the tolerance, or use taps."
        );
    }

    private Found? Try(int order)
    {
        Dictionary<int, double> glances = [];
        double Glance(int place) =>
            glances.TryGetValue(place, out double usage)
                ? usage
                : glances[place] = Problem(_delays[place], Caps[0]).Fit(order, VectorFit.QuickRounds).Usage;

        // A low order is cheap enough to try every delay; a high one starts from the last best.
        int reach = order <= EveryOrderUpTo ? _delays.Length : 1;
        for (int centre = -1; centre != _bestDelay; )
        {
            centre = _bestDelay;
            _bestDelay = Enumerable
                .Range(0, _delays.Length)
                .Where(place => Math.Abs(place - centre) <= reach)
                .MinBy(Glance);
        }

        IEnumerable<(int Place, double Cap)> tries =
        [
            .. glances
                .OrderBy(glance => glance.Value)
                .Take(order <= EveryOrderUpTo ? 3 : 2)
                .Select(glance => (glance.Key, Caps[0])),
            .. Caps.Zip(Caps.Skip(1))
                .Where(caps =>
                    caps.Second == Caps[^1]
                        ? _outside.Length > 0
                        : _outside.Any(hertz => CeilingAt(hertz, caps.Second) > CeilingAt(hertz, caps.First))
                )
                .Select(caps => (_bestDelay, caps.Second)),
        ];
        return tries
            .Select(attempt => Finish(order, _delays[attempt.Place], attempt.Cap))
            .FirstOrDefault(found => found is not null);
    }

    private Found? Finish(int order, int delay, double cap)
    {
        (PartialFractions function, double usage) = Problem(delay, cap).Fit(order, VectorFit.ThoroughRounds);
        if (usage > 1.5 || function.Constant == 0)
        {
            return null;
        }

        // Without limits, an integrator's poles stay at s = 0. As f(s + leak) it is stable, and leaks as much as the
        // band allows.
        IEnumerable<double> leaks =
            cap < Caps[^1] ? [0] : LeakShares.Select(share => share * Room * Warped(_reference.Band.Low)).Distinct();
        return leaks
            .Select(leak =>
                Judged(
                    function with
                    {
                        Terms = [.. function.Terms.Select(term => (term.Pole - leak, term.Residue))],
                    },
                    order,
                    delay,
                    cap
                )
            )
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>
    /// A fit counts only as the sections that it becomes, judged at more points than it was made from.
    /// </summary>
    private Found? Judged(PartialFractions function, int order, int delay, double cap)
    {
        static Complex ToZ(Complex s) => Roots.Upper((1 + s) / (1 - s));
        var factors = new Factors(
            1,
            [.. Factors.RootsOf([.. function.Numerator(NumeratorBits).Coefficients.Reverse()]).Select(ToZ)],
            [.. function.Terms.Select(term => ToZ(term.Pole))]
        );
        if (factors.Poles.Any(pole => pole.Magnitude > 1 - 1e-12))
        {
            return null;
        }

        (Cascade cascade, ImmutableArray<double> grid) = factors.ToCascade(_exact.Rate);
        double loudest = _reference.Hertz.MaxBy(hertz => _reference.Gain(hertz).Magnitude);
        cascade = cascade.Scaled((function.At(new(0, Warped(loudest))) / cascade.At(loudest).Gain).Real) with
        {
            Delay = delay,
        };
        Deviation error = _reference.Measure(hertz => cascade.At(hertz).Gain, grid);
        bool isTame = grid.All(hertz => cascade.At(hertz).Gain.Magnitude <= 1.1 * CeilingAt(hertz, cap));
        return error.ToleranceDb <= Share * _toleranceDb && isTame && cascade.Sections.All(section => section.IsStable)
            ? new(cascade, grid, order, error)
            : null;
    }

    private VectorFit Problem(int delay, double cap)
    {
        if (!_problems.TryGetValue((delay, cap), out VectorFit? problem))
        {
            _problems[(delay, cap)] = problem = new([
                .. _reference.Hertz.Select(hertz => new FitPoint(
                    Warped(hertz),
                    _reference.Gain(hertz) * Sums.Turn(-hertz * delay / _exact.Rate),
                    Room * Math.Max(_reference.Gain(hertz).Magnitude, _reference.Floor)
                )),
                .. _outside
                    .Where(_ => cap < Caps[^1])
                    .Select(hertz => new FitPoint(Warped(hertz), 0, CeilingAt(hertz, cap), IsLimit: true)),
            ]);
        }

        return problem;
    }

    private double CeilingAt(double hertz, double cap) =>
        Ceiling * _peak * (_exact.Gain(hertz).Magnitude / _peak is var ratio && ratio < cap ? Math.Max(ratio, 1) : cap);

    /// <summary>Half the sample rate would lie at infinity.</summary>
    private double Warped(double hertz) => double.TanPi(Math.Min(hertz / _exact.Rate, 0.5 - 1e-9));

    internal sealed record Found(Cascade Cascade, ImmutableArray<double> Grid, int Order, Deviation Error);
}
