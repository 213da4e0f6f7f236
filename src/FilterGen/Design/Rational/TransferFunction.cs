using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>An analog filter that is given by its roots, in hertz: s / (2 pi). Its gain factor is positive.</summary>
internal sealed class TransferFunction : PoleZeroDesign
{
    // The view reaches this ratio beyond the lowest and the highest root.
    private const double ViewMargin = 10;

    /// <param name="zeros">As <see cref="Roots"/> keeps them.</param>
    /// <param name="poles">Likewise, and all in the left half plane.</param>
    /// <param name="unityHz">Where the gain is 1. It may be infinite if there are as many zeros as poles.</param>
    public TransferFunction(ImmutableArray<Complex> zeros, ImmutableArray<Complex> poles, double unityHz)
        : base(scaleHz: 1, zeros, poles)
    {
        UnityHz = unityHz;
        LogGain = double.IsFinite(unityHz) ? -LogTransfer(logGain: 0, new Complex(0, unityHz)).Real : 0;
    }

    public double UnityHz { get; }

    public int Order => Math.Max(Roots.Count(Zeros), Roots.Count(Poles));

    /// <summary>Whether the gain stays finite at high frequencies.</summary>
    public bool IsProper => ZerosAtInfinity >= 0;

    /// <summary>The frequencies that are worth showing.</summary>
    public FrequencyRange View
    {
        get
        {
            double[] corners = [.. Poles.Concat(Zeros).Select(root => root.Magnitude).Where(hertz => hertz > 0)];
            return corners.Length == 0 ? Around(UnityHz, UnityHz) : Around(corners.Min(), corners.Max());

            static FrequencyRange Around(double low, double high) => new(low / ViewMargin, high * ViewMargin);
        }
    }

    // A shaping filter has no passband, and its slowest pole alone says how long it takes.
    protected override double PassbandDelaySeconds => 0;

    /// <summary>The least and the greatest gain in the <see cref="View"/>.</summary>
    public (double FloorDb, double PeakDb) FindGainSpan()
    {
        double[] shown = View.PointsOf(Grid);
        return (shown.Min(MagnitudeDb), ScalarSearch.Maximum(MagnitudeDb, shown));
    }

    public double MagnitudeDb(double hertz) => LogTransfer(LogGain, new Complex(0, hertz)).Real * DecibelsPerNeper;

    public override IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
        IsProper
            ? base.TimeResponse(excitation, count)
            : throw CannotMeetException.OutOfRange(
                "zeros_hz",
                "with more zeros than poles, the analog response in time is infinite at its start",
                "Add poles above the band, until there are as many as zeros."
            );

    protected override IEnumerable<double> ScaledGrid()
    {
        // A zero off the axis shapes the response as a pole does. One more root makes sure that there is any.
        ImmutableArray<Complex> features = [-View.High, .. Poles, .. Zeros.Where(zero => zero.Real != 0)];
        return FrequencyGrid.Around(features, [.. Zeros.Where(zero => zero.Real == 0)]);
    }
}
