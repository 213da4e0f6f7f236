using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>What a digital target's table asks of its datapath.</summary>
internal record FixedPointLimits
{
    public const double DefaultToleranceDb = 0.1;

    /// <summary>The variance of rounding to the nearest step, in steps squared.</summary>
    public const double RoundingVariance = 1.0 / 12;

    /// <summary>
    /// By default a plain gain moves a full-scale output by at most this, as far as a 32-bit constant can. An average
    /// of equal samples is then that very sample.
    /// </summary>
    public const double MaxGainErrorLsb = 0.25;

    // Measured noise scatters around the prediction, and must stay under the limit too.
    private const double NoiseSafety = 0.97;

    // The share of the allowed noise that rounding the output to a coarser step may take.
    private const double MaxOutputShare = 0.85;

    // The output keeps at least this many bits above its step.
    private const int MinOutputBits = 4;

    private readonly int? _inputBits;

    /// <summary>The width of the output, in whose LSB all errors count.</summary>
    public int SampleBits { get; init; } = 16;

    /// <summary>The width of the input, whose full scale is the output's. By default the two are as wide.</summary>
    public int InputBits
    {
        get => _inputBits ?? SampleBits;
        init => _inputBits = value;
    }

    public SampleWidths Widths => new(InputBits, SampleBits);

    /// <summary>The limit on the rms error.</summary>
    public double MaxNoiseLsb { get; init; } = 0.6;

    /// <summary>The limit on the response's error, where there is no mask.</summary>
    public double ToleranceDb { get; init; } = DefaultToleranceDb;

    public FidelityLimit Fidelity { get; init; } = FidelityLimit.Default;

    /// <summary>The key of the only structure to try; null for all.</summary>
    public string? Structure { get; init; }

    /// <summary>
    /// <see cref="MaxGainErrorLsb"/> as a share of the gain. A fidelity that the user wrote lifts it.
    /// </summary>
    public double MaxGainError => Fidelity.IsHard ? 1 : Math.ScaleB(MaxGainErrorLsb, 1 - SampleBits);

    /// <summary>The limit on the noise that a proof predicts, a little under <see cref="MaxNoiseLsb"/>.</summary>
    public double MaxPredictedNoiseLsb => NoiseSafety * MaxNoiseLsb;

    /// <summary>
    /// The output may come in steps of up to 2 to this power. A step of more than one LSB lets every word end as much
    /// higher, and still settle to zero.
    /// </summary>
    public int MaxStepBits
    {
        get
        {
            double maxStep = MaxOutputShare * MaxPredictedNoiseLsb / Math.Sqrt(RoundingVariance);
            return Math.Clamp(Math.ILogB(maxStep), 0, SampleBits - MinOutputBits);
        }
    }

    /// <summary>The refusal of a filter whose output's rounding alone makes too much noise.</summary>
    public static CannotMeetException RoundingIsTooLoud(double noiseLsb) =>
        new(
            "max_noise",
            Invariant($"rounding the output alone costs {noiseLsb:0.00} LSB rms"),
            Invariant($"Set max_noise to {Math.Ceiling(100 * noiseLsb / NoiseSafety) / 100} or more; ")
                + "for less noise, raise sample_bits."
        );
}
