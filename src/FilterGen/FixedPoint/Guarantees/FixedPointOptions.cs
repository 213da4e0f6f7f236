using FilterGen.FixedPoint.Costs;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>What a digital target asks for.</summary>
/// <param name="Costs">Its prices.</param>
/// <param name="SampleBits">The width of the input and the output.</param>
/// <param name="MaxNoiseLsb">The limit on the rms error.</param>
/// <param name="ToleranceDb">The limit on the response's error, where there is no mask.</param>
/// <param name="Structure">The key of the only structure to try; null for all.</param>
internal sealed record FixedPointOptions(
    CostModel Costs,
    int SampleBits = 16,
    double MaxNoiseLsb = 0.6,
    double ToleranceDb = FixedPointOptions.DefaultToleranceDb,
    string? Structure = null
)
{
    public const double DefaultToleranceDb = 0.1;

    /// <summary>Of rounding to the nearest step, in steps squared.</summary>
    public const double RoundingVariance = 1.0 / 12;

    // Measured noise scatters around the prediction, and must stay under the limit too.
    private const double NoiseSafety = 0.97;

    // The share of the allowed noise that rounding the output to a coarser step may take.
    private const double MaxOutputShare = 0.85;

    public FidelityLimit Fidelity { get; init; } = FidelityLimit.Default;

    /// <inheritdoc cref="CostModel.WordBits"/>
    public int? WordBits => Costs.WordBits;

    public double MaxPredictedNoiseLsb => NoiseSafety * MaxNoiseLsb;

    /// <summary>
    /// The output may come in steps of up to 2 to this power. A step of more than one LSB lets every word end as much
    /// higher, and still settle to zero.
    /// </summary>
    public int MaxStepBits =>
        Math.Clamp(Math.ILogB(MaxOutputShare * MaxPredictedNoiseLsb / Math.Sqrt(RoundingVariance)), 0, SampleBits - 4);

    /// <summary>For a filter whose only noise is that of its output's rounding.</summary>
    public static CannotMeetException RoundingIsTooLoud(double noiseLsb) =>
        new(
            "max_noise",
            Invariant($"rounding the output alone costs {noiseLsb:0.00} LSB rms"),
            Invariant($"Set max_noise to {Math.Ceiling(100 * noiseLsb / NoiseSafety) / 100} or more; ")
                + "for less noise, raise sample_bits."
        );
}
