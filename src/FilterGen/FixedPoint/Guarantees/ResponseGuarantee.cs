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
    /// <summary>Without a mask, the stopband may always rise to this far under the peak.</summary>
    public const double DefaultFloorDb = 60;

    // The margin must outweigh the rounding of anyone else's evaluation.
    private const double MinMarginDb = 1e-9;

    /// <summary>How far the limits let the passband's level move.</summary>
    public double LatitudeDb { get; private init; }

    /// <summary>What it was measured against; null where the limits follow the design.</summary>
    public Mask? Mask { get; private init; }

    /// <summary>The limits that it was measured against, at each frequency.</summary>
    public Func<double, LevelLimits> LimitsAt { get; private init; } = _ => new(null, double.PositiveInfinity);

    /// <summary>The edges of the bands that the specification limits.</summary>
    public ImmutableArray<double> Edges { get; private init; } = [];

    public static ResponseGuarantee Unstable { get; } = new(double.NegativeInfinity, "it is unstable");

    public bool Holds => MarginDb >= MinMarginDb;

    /// <summary>
    /// Measures a rounded filter against the mask or the envelope. Without either, it must be within the tolerance
    /// wherever the design is within <see cref="DigitalDesign.HeldDb"/> of its peak, and elsewhere at most 0.5 dB above
    /// the design or <paramref name="floorDb"/> under the peak.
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
        if (quantised is not Fir && filter.Mask is null)
        {
            grid = [.. grid.Union(Boundaries(design)).Order()];
        }

        if (filter.Mask?.Measure(hertz => quantised.At(hertz).MagnitudeDb - design.GainDb, grid) is { } fit)
        {
            return new(fit.MarginDb, fit.ToString())
            {
                LatitudeDb = fit.Mask.RippleDb,
                Mask = fit.Mask,
                LimitsAt = hertz => LimitsDb(fit.Mask, hertz, design.GainDb),
                Edges = [.. fit.Mask.PassEdges, .. fit.Mask.StopEdges],
            };
        }

        if (filter.Envelope(design, toleranceDb, floorDb) is { } envelope)
        {
            return MeasureInEnvelope(design, quantised, grid, envelope);
        }

        return MeasureAgainstDesign(design, quantised, grid, toleranceDb, floorDb);
    }

    /// <summary>A mask's limits at one frequency, for a nominal gain.</summary>
    public static LevelLimits LimitsDb(Mask mask, double hertz, double gainDb)
    {
        bool passes = mask.Passbands.Any(band => band.Contains(hertz));
        bool stops = mask.Stopbands.Any(band => band.Contains(hertz));
        return new(passes ? gainDb - mask.RippleDb : null, gainDb + (stops ? -mask.AttenuationDb : mask.RippleDb));
    }

    /// <summary>The limits without a mask, at a frequency where the design has <paramref name="idealDb"/>.</summary>
    public static LevelLimits LimitsDb(double idealDb, DigitalDesign design, double toleranceDb) =>
        design.LimitsAround(idealDb, toleranceDb, DefaultFloorDb);

    /// <summary>
    /// The frequencies on each side of every change in those limits. A shift of the response shows most there, and
    /// beside a null the design's own grid may have no point between two changes.
    /// </summary>
    public static IEnumerable<double> Boundaries(DigitalDesign design)
    {
        const int Halvings = 36;
        double[] levelsDb = [.. design.Grid.Select(hertz => design.At(hertz).MagnitudeDb)];
        double[] thresholdsDb =
        [
            design.FindPeakDb() - design.HeldDb,
            design.FindPeakDb() - DefaultFloorDb - DigitalDesign.MaxRiseDb,
        ];
        foreach (double thresholdDb in thresholdsDb)
        {
            for (int i = 1; i < levelsDb.Length; i++)
            {
                bool startsAbove = levelsDb[i - 1] >= thresholdDb;
                bool endsAbove = levelsDb[i] >= thresholdDb;
                if (startsAbove == endsAbove)
                {
                    continue;
                }

                bool IsAbove(double hertz) => design.At(hertz).MagnitudeDb >= thresholdDb;
                double low = design.Grid[i - 1];
                double high = design.Grid[i];
                double before = ScalarSearch.Boundary(hertz => IsAbove(hertz) == startsAbove, low, high, Halvings);
                yield return before;
                yield return Math.Min(before + Math.ScaleB(high - low, 1 - Halvings), high);
            }
        }
    }

    /// <summary>Why there is no datapath, with what the longest coefficients give if that is known.</summary>
    public static CannotMeetException Refusal(DesignedFilter filter, string? detail = null)
    {
        string figures = detail is null ? "" : $": {detail}";
        if (!filter.HasOwnLimits)
        {
            return new(
                "tolerance",
                $"the longest coefficients do not keep the response{figures}",
                $"Raise the tolerance, or lower the sample rate from {Quantity.Hertz(filter.Design.SampleRate)}."
            );
        }

        string cause = $"the design has too little margin for even the longest coefficients{figures}";
        return filter.Request.LittleMargin(filter.Design, cause);
    }

    private static ResponseGuarantee MeasureInEnvelope(
        DigitalDesign design,
        DigitalFilter quantised,
        ImmutableArray<double> grid,
        GainEnvelope envelope
    )
    {
        double marginDb = envelope.MeasureMarginDb(hertz => quantised.At(hertz).MagnitudeDb, grid);
        LevelLimits inPassband = envelope.At(design.FindPassbandCentreHz());
        return new(marginDb, envelope.Describe(marginDb))
        {
            LatitudeDb = inPassband.MaxDb - inPassband.MinDb ?? 0,
            LimitsAt = envelope.At,
            Edges = envelope.Edges,
        };
    }

    private static ResponseGuarantee MeasureAgainstDesign(
        DigitalDesign design,
        DigitalFilter quantised,
        ImmutableArray<double> grid,
        double toleranceDb,
        double floorDb
    )
    {
        // The two levels that an excess is given are relative to the design's peak.
        double Worst(Func<double, double, double> excess) =>
            ScalarSearch.Maximum(
                f =>
                    excess(
                        design.At(f).MagnitudeDb - design.FindPeakDb(),
                        quantised.At(f).MagnitudeDb - design.FindPeakDb()
                    ),
                grid
            );

        double deviationDb = Worst((ideal, real) => ideal >= -design.HeldDb ? Math.Abs(real - ideal) : 0);
        double riseDb = Worst(
            (ideal, real) =>
                ideal < -design.HeldDb
                    ? real - Math.Max(ideal + DigitalDesign.MaxRiseDb, -floorDb)
                    : double.NegativeInfinity
        );
        string passband =
            $"within {Quantity.Rounded(deviationDb, 3)} dB of the design (at most {Quantity.Rounded(toleranceDb)})";
        string stopband = riseDb > 0 ? $", and {Quantity.Decibels(riseDb)} too high in the stopband" : "";
        return new(Math.Min(toleranceDb - deviationDb, -riseDb), passband + stopband)
        {
            LatitudeDb = toleranceDb,
            LimitsAt = hertz => LimitsDb(design.At(hertz).MagnitudeDb, design, toleranceDb),
        };
    }
}
