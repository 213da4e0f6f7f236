using FilterGen.Design.Responses;

namespace FilterGen.Design.Digital;

/// <summary>
/// The coefficients of a digital filter: a <see cref="Cascade"/>, a <see cref="Fir"/>, a <see cref="Boxcar"/>, a
/// <see cref="Comb"/>, or a <see cref="Series"/> of those.
/// </summary>
internal abstract record DigitalFilter(double SampleRate) : ILinearFilter
{
    /// <summary>Smaller states are flushed to zero, because subnormal numbers make silence many times slower.</summary>
    protected const double MinState = 1e-280;

    /// <summary>The filters of which it is the product; for any but a series, itself alone.</summary>
    public virtual ImmutableArray<DigitalFilter> Parts => [this];

    /// <summary>The difference equation, as every output that shows the coefficients states it.</summary>
    public abstract string Convention { get; }

    /// <summary>The longest delay in the transfer function.</summary>
    public abstract int Order { get; }

    /// <summary>
    /// Samples of plain delay ahead of a cascade, which <see cref="Order"/> does not count. Taps hold their own delay.
    /// </summary>
    public int Delay { get; init; }

    /// <summary>
    /// Frequencies that show the peaks and nulls of its own roots; none for taps, whose ripples keep their width.
    /// </summary>
    public virtual ImmutableArray<double> OwnGrid => [];

    public abstract ResponsePoint At(double hertz);

    /// <summary>This filter times a gain.</summary>
    public abstract DigitalFilter Scaled(double gain);

    /// <summary>
    /// The sum of |h[n]|, which is the gain of the worst-case input. For a cascade it is an estimate, not a bound.
    /// </summary>
    public abstract double SumImpulseMagnitudes();

    /// <summary>About how long its impulse response takes to fall to a share of its peak, or to end.</summary>
    public virtual double CountSamplesToDecay(double share) => Order + 1;

    /// <summary>A running filter at rest, in double precision.</summary>
    public abstract Func<double, double> Start();

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count)
    {
        Func<double, double> filter = Start();
        for (int n = 0; n < count; n++)
        {
            double input = n == 0 || excitation == Excitation.Step ? 1 : 0;
            yield return new TimePoint(n / SampleRate, filter(input));
        }
    }
}
