using System.Numerics;
using System.Runtime.CompilerServices;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// A network's response at each point of its limits, kept so that a change to one section is quick to try. A search
/// calls <see cref="Focus"/> on a section, <see cref="MarginWith"/> for each change, and <see cref="Set"/> at the end.
/// </summary>
internal sealed class NetworkResponse(SectionNetwork network, GainLimits limits)
{
    // The operations that are counted for each point, and for each test besides its points.
    private const int WorkOfASectionGain = 30;
    private const int WorkOfAProduct = 6;
    private const int WorkOfAComparison = 40;
    private const int OverheadOfATest = 300;

    private readonly Complex[][] _sectionGains = [.. network.Sections.Select(_ => new Complex[limits.Points.Length])];

    // The whole response is _sameBranch times that of the section in focus, plus _otherBranch.
    private readonly Complex[] _sameBranch = new Complex[limits.Points.Length];
    private readonly Complex[] _otherBranch = new Complex[limits.Points.Length];

    // The whole response with the section that was last tried, times the sign that the output gain will have.
    private readonly Complex[] _whole = new Complex[limits.Points.Length];
    private readonly int _polarity = PolarityOf(network, limits);

    /// <summary>About how many operations it has taken.</summary>
    public double Work { get; private set; }

    /// <summary>Sets every section. The result is null if one is unstable, or they break the limits.</summary>
    public CoefficientSet? Load(ImmutableArray<ImmutableArray<double>> multipliers)
    {
        Section[] sections =
        [
            .. network.Sections.Zip(multipliers, (placed, values) => placed.SectionOf(values).Nearest),
        ];
        if (!sections.All(section => section.IsStable))
        {
            return null;
        }

        foreach ((int index, Section section) in sections.Index())
        {
            Set(index, section);
        }

        Focus(0);
        return MarginWith(sections[0], minRatio: 1) is { } margin ? new(multipliers, margin) : null;
    }

    /// <summary>Replaces one section.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int index, Section section)
    {
        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        for (int i = 0; i < points.Length; i++)
        {
            _sectionGains[index][i] = GainOf(section, points[i]);
        }

        Work += WorkOfASectionGain * points.Length;
    }

    /// <summary>Chooses the section that <see cref="MarginWith"/> replaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Focus(int index)
    {
        int branch = network.Sections[index].Branch;
        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        for (int i = 0; i < points.Length; i++)
        {
            _sameBranch[i] = points[i].Front * (branch == 0 ? 1 : network.SecondBranchSign);
            _otherBranch[i] = points[i].Front * (branch == 0 ? network.SecondBranchSign : 1);
        }

        for (int other = 0; other < _sectionGains.Length; other++)
        {
            if (other == index)
            {
                continue;
            }

            Complex[] product = network.Sections[other].Branch == branch ? _sameBranch : _otherBranch;
            Complex[] gains = _sectionGains[other];
            for (int i = 0; i < product.Length; i++)
            {
                product[i] *= gains[i];
            }
        }

        Work += WorkOfAProduct * _sectionGains.Length * _sameBranch.Length;
    }

    /// <summary>
    /// The margin with another section in place of the one in focus. It stops, and gives null, as soon as the margin is
    /// seen to be under <paramref name="minRatio"/>.
    /// </summary>
    public ResponseMargin? MarginWith(Section section, double minRatio)
    {
        if (limits.Error is not { } errorLimit)
        {
            return MarginInResponse(section, minRatio);
        }

        // The fidelity is the tighter limit as a rule, so it refuses sooner.
        GainRange faithful = GainsWithinError(section, errorLimit.Design.AsSpan(), errorLimit.ErrorAt(minRatio));
        if (faithful.IsEmpty || MarginInResponse(section, minRatio) is not { } margin)
        {
            return null;
        }

        // Where the response's limits are missed, as they may be for a while, the two ends have changed places.
        var allowed = new GainRange(Math.Min(margin.MinGain, margin.MaxGain), Math.Max(margin.MinGain, margin.MaxGain));
        faithful = faithful.Intersect(allowed);
        if (faithful.IsEmpty)
        {
            return null;
        }

        double error = LeastError(errorLimit, faithful.Middle, allowed);
        GainRange gains = errorLimit.GainsWithin(_whole, errorLimit.MaxError).Intersect(allowed);
        Work += WorkOfAComparison * _whole.Length;
        return new(Math.Min(margin.Ratio, errorLimit.MarginAt(error)), gains.Min, gains.Max);
    }

    /// <summary>
    /// 1 or -1: the sign of the output gain with which the network's ideal multipliers give the design.
    /// </summary>
    private static int PolarityOf(SectionNetwork network, GainLimits limits)
    {
        if (limits.Error is not { Design: var design })
        {
            return 1;
        }

        int peak = design.Index().MaxBy(point => point.Item.Magnitude).Index;
        double cycles = double.Atan2Pi(limits.Points[peak].Sin, limits.Points[peak].Cos);
        var ideal = new RoundedNetwork(
            network,
            [.. network.Sections.Select(placed => placed.Layout.IdealMultipliers)],
            Gain: 1
        );
        return (limits.Points[peak].Front * ideal.At(cycles) / design[peak]).Real < 0 ? -1 : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex GainOf(in Section section, in GainLimit point)
    {
        (Complex numerator, Complex denominator) = section.Parts(point.Sin, point.Cos);
        double power = (denominator.Real * denominator.Real) + (denominator.Imaginary * denominator.Imaginary);
        return numerator * Complex.Conjugate(denominator) * (1 / power);
    }

    /// <summary>
    /// Estimates the error of the section that was last tried, at the best of the allowed output gains.
    /// </summary>
    private double LeastError(ErrorLimit errorLimit, double firstGain, GainRange allowed)
    {
        // The gains that do as well as the first lie closer around the best, so their middle is better still.
        double error = errorLimit.Error(_whole, firstGain);
        GainRange closer = errorLimit.GainsWithin(_whole, error).Intersect(allowed);
        return closer.IsEmpty ? error : errorLimit.Error(_whole, closer.Middle);
    }

    /// <summary>
    /// The output gains that keep the complex error within a radius. It stops once there are none, and otherwise leaves
    /// the response in <see cref="_whole"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GainRange GainsWithinError(Section section, ReadOnlySpan<Complex> design, double radius)
    {
        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        GainRange gains = radius > 0 && section.IsStable ? GainRange.All : GainRange.None;
        int i = 0;
        for (; !gains.IsEmpty && i < points.Length; i++)
        {
            _whole[i] = _polarity * ((_sameBranch[i] * GainOf(section, points[i])) + _otherBranch[i]);
            gains = gains.Intersect(ErrorLimit.GainsWithin(_whole[i], design[i], radius));
        }

        Work += OverheadOfATest + (WorkOfAComparison * i);
        return gains;
    }

    /// <summary>
    /// The least of the margins in level, in ripple and in phase; null if one is under the given ratio.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ResponseMargin? MarginInResponse(Section section, double minRatio)
    {
        double minScaleRatio = minRatio * minRatio;
        double maxRipple = limits.MaxRipple / minRatio;
        double maxPhaseTangent = limits.MaxPhaseTangent * (1 - Math.Log(minRatio, limits.FullPhaseMargin));

        // The squares of the least and the greatest output gain that keep the levels at the points so far.
        double minScale = 0;
        double maxScale = double.PositiveInfinity;

        // The extremes of the power, and of the error in phase, over the passband so far.
        double trough = double.PositiveInfinity;
        double crest = 0;
        double phaseTangent = 0;

        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        bool holds = section.IsStable;
        int i = 0;
        for (; holds && i < points.Length; i++)
        {
            Complex gain = (_sameBranch[i] * GainOf(section, points[i])) + _otherBranch[i];
            double power = (gain.Real * gain.Real) + (gain.Imaginary * gain.Imaginary);
            maxScale = double.MinNative(maxScale, points[i].MaxPower / power);
            if (points[i].MinPower > 0)
            {
                minScale = double.MaxNative(minScale, points[i].MinPower / power);
                trough = double.MinNative(trough, power);
                crest = double.MaxNative(crest, power);
                Complex rotated = gain * points[i].PhaseRotation;
                if (rotated.Imaginary != 0)
                {
                    phaseTangent = double.MaxNative(phaseTangent, Math.Abs(rotated.Imaginary / rotated.Real));
                }
            }

            holds =
                power < double.PositiveInfinity
                && trough > 0
                && maxScale >= minScale * minScaleRatio
                && crest <= maxRipple * trough
                && phaseTangent <= maxPhaseTangent;
        }

        Work += OverheadOfATest + (WorkOfAComparison * i);
        if (!holds)
        {
            return null;
        }

        double levelMargin = Math.Sqrt(maxScale / minScale);
        double rippleMargin = limits.MaxRipple * trough / crest;
        double phaseMargin = Math.Pow(limits.FullPhaseMargin, 1 - (phaseTangent / limits.MaxPhaseTangent));
        return new(
            Math.Min(Math.Min(levelMargin, rippleMargin), phaseMargin),
            Math.Sqrt(minScale),
            Math.Sqrt(maxScale)
        );
    }
}
