using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>Whether the linear filter of rounded coefficients is close enough to what was asked for.</summary>
/// <param name="MarginDb">The distance to the nearest limit.</param>
/// <param name="Detail">The figures, for a person.</param>
internal sealed record ResponseGuarantee(double MarginDb, string Detail)
{
    public const double DefaultFloorDb = 60;

    private const double MaxRiseDb = 0.5;

    /// <summary>How far the limits let the passband's level move.</summary>
    public double LatitudeDb { get; private init; }

    /// <summary>What it was measured against; null where the limits follow the design.</summary>
    public Mask? Mask { get; private init; }

    public static ResponseGuarantee Unstable { get; } = new(double.NegativeInfinity, "it is unstable");

    /// <summary>The margin must outweigh the rounding of anyone else's evaluation.</summary>
    public bool Holds => MarginDb >= 1e-9;

    /// <summary>
    /// With a mask, the mask itself. Without one: within the tolerance wherever the design is within
    /// <see cref="DigitalDesign.HeldDb"/> of its peak, and elsewhere at most 0.5 dB above the design or
    /// <paramref name="floorDb"/> under the peak.
    /// </summary>
    public static ResponseGuarantee Measure(
        FilterRequest filter,
        DigitalDesign design,
        DigitalFilter quantised,
        double toleranceDb,
        double floorDb = DefaultFloorDb
    )
    {
        ImmutableArray<double> grid = design.GridFor(quantised);
        if (quantised is Cascade && filter.Mask is null)
        {
            grid = [.. grid.Union(Boundaries(design)).Order()];
        }

        if (filter.Mask?.Measure(hertz => quantised.At(hertz).MagnitudeDb - design.GainDb, grid) is { } fit)
        {
            return new(fit.MarginDb, fit.ToString()) { LatitudeDb = fit.Mask.RippleDb, Mask = fit.Mask };
        }

        double Worst(Func<double, double, double> excess) =>
            Search.Maximum(
                f => excess(design.At(f).MagnitudeDb - design.PeakDb, quantised.At(f).MagnitudeDb - design.PeakDb),
                grid
            );

        double deviation = Worst((ideal, real) => ideal >= -design.HeldDb ? Math.Abs(real - ideal) : 0);
        double rise = Worst(
            (ideal, real) =>
                ideal < -design.HeldDb ? real - Math.Max(ideal + MaxRiseDb, -floorDb) : double.NegativeInfinity
        );
        string stopband = rise > 0 ? $", and {Quantity.Decibels(rise)} too high in the stopband" : "";
        return new(
            Math.Min(toleranceDb - deviation, -rise),
            $"within {Quantity.Rounded(deviation, 3)} dB of the design (at most "
                + $"{Quantity.Rounded(toleranceDb)}){stopband}"
        )
        {
            LatitudeDb = toleranceDb,
        };
    }

    /// <summary>A mask's limits at one frequency, for a nominal gain.</summary>
    public static (double? Least, double Most) LimitsDb(Mask mask, double hertz, double gainDb)
    {
        bool passes = mask.Passbands.Any(band => band.Contains(hertz));
        bool stops = mask.Stopbands.Any(band => band.Contains(hertz));
        return (passes ? gainDb - mask.RippleDb : null, gainDb + (stops ? -mask.AttenuationDb : mask.RippleDb));
    }

    /// <summary>The limits without a mask, at a frequency where the design has <paramref name="idealDb"/>.</summary>
    public static (double? Least, double Most) LimitsDb(double idealDb, DigitalDesign design, double toleranceDb) =>
        idealDb >= design.PeakDb - design.HeldDb
            ? (idealDb - toleranceDb, idealDb + toleranceDb)
            : (null, Math.Max(idealDb + MaxRiseDb, design.PeakDb - DefaultFloorDb));

    /// <summary>
    /// The frequencies on each side of every change in those limits. A shift of the response shows most there, and
    /// beside a null the design's own grid may have no point between two changes.
    /// </summary>
    public static IEnumerable<double> Boundaries(DigitalDesign design)
    {
        const int Halvings = 36;
        double[] levels = [.. design.Grid.Select(hertz => design.At(hertz).MagnitudeDb)];
        foreach (double db in new[] { design.PeakDb - design.HeldDb, design.PeakDb - DefaultFloorDb - MaxRiseDb })
        {
            foreach (int i in Enumerable.Range(1, levels.Length - 1).Where(i => levels[i - 1] >= db != levels[i] >= db))
            {
                (double low, double high) = (design.Grid[i - 1], design.Grid[i]);
                double before = Search.Boundary(
                    hertz => design.At(hertz).MagnitudeDb >= db == levels[i - 1] >= db,
                    low,
                    high,
                    Halvings
                );
                yield return before;
                yield return Math.Min(before + Math.ScaleB(high - low, 1 - Halvings), high);
            }
        }
    }

    /// <summary>Why there is no datapath, with what the longest coefficients give if that is known.</summary>
    public static CannotMeetException Refusal(DesignedFilter filter, string? detail = null)
    {
        (string key, string remedy) = filter.Mask is null
            ? (
                "tolerance",
                $"Raise the tolerance, or lower the sample rate from {Quantity.Hertz(filter.Design.SampleRate)}."
            )
            : filter.MoreMargin();
        string cause = filter.Mask is null
            ? "the longest coefficients do not keep the response"
            : "the design has too little margin for even the longest coefficients";
        return new(key, detail is null ? cause : $"{cause}: {detail}", remedy);
    }
}
