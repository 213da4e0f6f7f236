using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Responses;
using FilterGen.Design.Taps;

namespace FilterGen.Design.Resamplers;

/// <summary>
/// The gains that one step of a plan must keep, so that it and the steps inside it meet the mask on its own axis. In
/// the stopband that is the mask's limit over what the inner steps pass, which repeats with their rate. Gains are
/// ratios to the nominal gain.
/// </summary>
internal sealed class StepLimits
{
    // The inner steps' gain is tabulated at so many points of the transition, with this allowance for rounding.
    private const int InnerPoints = 64;
    private const double InnerAllowance = 1.01;

    // The points on each side of a multiple of the inner rate: across the passband, and across the transition.
    private const int PassPoints = 12;
    private const int TransitionPoints = 32;

    private readonly RatePlan _plan;
    private readonly int _index;

    // The top of this step's passband, and the limit on it and the inner steps together in the stopband.
    private readonly double _passHigh;
    private readonly double _stopLimit;

    private readonly double _innerStopLimit;
    private readonly double[] _innerGains;

    /// <param name="plan">The plan.</param>
    /// <param name="inner">The designs of the steps inside this one, from the core outwards.</param>
    public StepLimits(RatePlan plan, IReadOnlyList<RateStep> inner)
    {
        _plan = plan;
        _index = inner.Count;
        _passHigh = Ratio(plan.RippleDb(_index) / 2);
        _stopLimit = Ratio(-plan.AttenuationDb(_index));
        _innerStopLimit = _stopLimit / _passHigh;
        _innerGains = IsCore ? [] : TabulateInnerGains(inner);
    }

    public StepShape Shape => _plan.Steps[_index];

    public bool IsCore => _index == 0;

    public double PassHz => _plan.Resampler.PassHz;

    /// <summary>Where its own stopband starts.</summary>
    public double EdgeHz => IsCore ? StopHz : Shape.InnerRate - StopHz;

    /// <summary>Up to here, the limits may allow more than the least of the stopband.</summary>
    public double FloorHz => IsCore ? StopHz : Shape.InnerRate;

    /// <summary>A gain that keeps the limits anywhere above <see cref="FloorHz"/>.</summary>
    public double Floor => IsCore ? _stopLimit : _stopLimit / _innerGains[0] * (FollowsCorrector ? Droop(StopHz) : 1);

    /// <summary>How far the gain may be from the middle of the passband's limits.</summary>
    public double PassDeviation => (_passHigh - (1 / _passHigh)) / 2;

    /// <inheritdoc cref="StepSizes.Estimate"/>
    public double EstimatedSize => StepSizes.Estimate(_plan, _index);

    private double StopHz => _plan.Resampler.StopHz;

    private bool FollowsCorrector => _plan.Corrector >= 0 && _index > _plan.Corrector;

    /// <summary>The multiples of the inner rate, up to half the filter's, around which the inner steps pass.</summary>
    private IEnumerable<double> Images =>
        Enumerable.Range(1, IsCore ? 0 : Shape.Factor / 2).Select(multiple => multiple * Shape.InnerRate);

    /// <summary>The least gain; null outside the passband.</summary>
    public double? MinGain(double hertz) => hertz <= PassHz ? 1 / (_passHigh * OwnDroop(hertz)) : null;

    public double MaxGain(double hertz)
    {
        if (hertz <= StopHz && hertz < EdgeHz)
        {
            return _passHigh / OwnDroop(hertz);
        }

        double offset = Math.Abs(Math.IEEERemainder(hertz, Shape.InnerRate));
        double others = FollowsCorrector ? Droop(hertz) / Droop(offset) : OwnDroop(hertz);
        double limit = _stopLimit / (others * InnerGain(offset));
        return hertz < EdgeHz ? limit : Math.Min(limit, _passHigh);
    }

    /// <summary>The limits at a frequency, as a design aims at them.</summary>
    public Corridor CorridorAt(double hertz)
    {
        double cycles = hertz / Shape.FilterRate;
        double max = MaxGain(hertz);
        if (MinGain(hertz) is { } min)
        {
            return Corridor.Around(cycles, (max + min) / 2, (max - min) / 2, (max - min) / 2);
        }

        return hertz < EdgeHz ? Corridor.UpTo(cycles, max, PassDeviation) : Corridor.Around(cycles, 0, max, max);
    }

    public GainEnvelope ToEnvelope(double gainDb)
    {
        double Decibels(double gain) => gainDb + (20 * Math.Log10(gain));
        LevelLimits At(double hertz) => new(MinGain(hertz) is { } min ? Decibels(min) : null, Decibels(MaxGain(hertz)));
        IEnumerable<double> aroundImages = Images.SelectMany(image => new[] { image - StopHz, image + StopHz });
        return new("its share of the mask", At, [PassHz, StopHz, .. aroundImages.Where(IsOnAxis)]);
    }

    /// <summary>Frequencies that show the limits, and every ripple of a filter with so many taps.</summary>
    public ImmutableArray<double> MakeGrid(int length) => MakeGrid(length, Shape.FilterRate, Images);

    /// <summary>The same for a filter at another rate, whose limit is the floor above <see cref="FloorHz"/>.</summary>
    public ImmutableArray<double> MakeGrid(int length, double sampleRate) =>
        MakeGrid(length, sampleRate, Images.Take(1));

    private static double Ratio(double db) => Math.Pow(10, db / 20);

    private ImmutableArray<double> MakeGrid(int length, double sampleRate, IEnumerable<double> images)
    {
        double[] offsets =
        [
            .. Enumerable.Range(0, PassPoints).Select(i => PassHz * i / PassPoints),
            .. Enumerable.Range(0, TransitionPoints + 1).Select(i => InTransition((double)i / TransitionPoints)),
        ];
        IEnumerable<double> aroundImages = images
            .Prepend(0)
            .SelectMany(image => offsets.SelectMany(offset => new[] { image - offset, image + offset }))
            .Where(hertz => hertz >= 0 && hertz <= sampleRate / 2);
        return [.. FrequencyGrid.ForTaps(length, sampleRate, [PassHz, EdgeHz]).Union(aroundImages).Order()];
    }

    private bool IsOnAxis(double hertz) => hertz < Shape.FilterRate / 2;

    private double InTransition(double share) => share == 1 ? StopHz : double.Lerp(PassHz, StopHz, share);

    /// <summary>The most gain that the plan's CIC has at any frequency that folds onto this one.</summary>
    private double Droop(double hertz) =>
        _plan.Cic is { } cic
            ? Ratio(cic.At(Math.Abs(Math.IEEERemainder(hertz, cic.SampleRate / cic.Length))).MagnitudeDb)
            : 1;

    private double OwnDroop(double hertz) => _index == _plan.Corrector ? Droop(hertz) : 1;

    /// <summary>
    /// A bound on the gain of the inner steps, once they are rounded, with any droop that they correct.
    /// </summary>
    private double InnerGain(double hertz)
    {
        if (IsCore || hertz > StopHz)
        {
            return IsCore ? 1 : _innerStopLimit;
        }

        double place = Math.Max(hertz - PassHz, 0) / (StopHz - PassHz) * InnerPoints;
        int below = Math.Min((int)place, InnerPoints - 1);
        return double.Lerp(_innerGains[below], _innerGains[below + 1], place - below);
    }

    private double[] TabulateInnerGains(IReadOnlyList<RateStep> inner)
    {
        double top = Ratio(Enumerable.Range(0, _index).Sum(_plan.RippleDb) / 2);
        double[] gains = new double[InnerPoints + 1];
        double highest = 0;
        for (int i = InnerPoints; i > 0; i--)
        {
            double hertz = InTransition((double)i / InnerPoints);
            double gain = Ratio(inner.Sum(step => step.Design.At(hertz).MagnitudeDb - step.Design.GainDb));
            highest = Math.Max(highest, FollowsCorrector ? gain * Droop(hertz) : gain);
            gains[i] = Math.Min((InnerAllowance * highest) + (2 * _innerStopLimit), top);
        }

        gains[0] = top;
        return gains;
    }
}
