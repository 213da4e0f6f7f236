namespace FilterGen.Tests.Support;

/// <summary>A seeded specification in which the sample rate changes, for one target.</summary>
/// <param name="Stages">The keys of each stage, with semicolons for line breaks. The first has the sample rate.</param>
/// <param name="Target">Its target. Another may be put in with <c>with</c>.</param>
/// <param name="InputBits">1 for PDM.</param>
/// <param name="OutputBits">The width of the output.</param>
internal sealed record SeededRates(string[] Stages, string Target, int InputBits, int OutputBits)
{
    public const int ResamplerCount = 60;
    public const int ByHandCount = 30;

    // Seven targets and ten kinds of ratio meet in as many pairs as the sweep has room for.
    private static readonly string[] Targets =
    [
        "cortex-m4",
        "cortex-m0",
        "vhdl",
        "rv32imac",
        "ice40-up5k",
        "host",
        "ecp5",
    ];

    private static readonly (int Input, int Output)[] Widths =
    [
        (16, 16),
        (16, 16),
        (16, 16),
        (12, 16),
        (24, 24),
        (12, 12),
        (16, 24),
        (24, 16),
        (8, 12),
    ];

    /// <summary>A resampler's mask; null for stages by hand.</summary>
    public SeededMask Mask { get; private init; }

    public string Toml =>
        string.Concat(Stages.Select(keys => $"[[filter]]\n{keys.Replace("; ", "\n")}\n"))
        + Invariant($"[target.{Target}]\ninput_bits = {InputBits}\noutput_bits = {OutputBits}\n");

    /// <summary>Up, down and rational, with small and large factors, at both phases, from PCM and from PDM.</summary>
    public static SeededRates Resampler(int index)
    {
        var random = new Random(index);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        (int up, int down) = (index % 10) switch
        {
            0 => (1, OneOf(2, 4, 6, 8, 12)),
            1 => (OneOf(2, 4, 6, 8, 12), 1),
            2 => OneOf((2, 3), (3, 2), (3, 4), (4, 3), (5, 4), (2, 5), (7, 3)),
            3 => (1, OneOf(32, 48, 50, 64, 75, 128)),
            4 => (1, OneOf(3, 5, 7, 9, 10, 15)),
            5 => (OneOf(3, 5, 7, 16, 25, 64), 1),
            6 => OneOf((147, 160), (160, 147), (80, 441), (441, 320), (24, 25), (3, 50)),
            7 => (1, OneOf(20, 31, 100, 256, 625, 1000, 2048)),
            8 => OneOf((1, 2), (2, 1), (1, 4), (4, 1), (1, 16)),
            _ => OneOf((100, 1), (256, 1), (1024, 1), (1, 4096), (1, 96)),
        };
        bool isPdm = index % 10 == 3;
        bool hasAnyPhase = index % 10 == 8 || random.Next(4) == 0;
        int baseRate = OneOf(100, 300, 1000);
        int lowerRate = baseRate * Math.Min(up, down) * Math.Max(16 / Math.Min(up, down), 1);
        long inputRate = (long)lowerRate * down / Math.Min(up, down);
        double passband = Math.Round(lowerRate * (0.15 + (0.3 * random.NextDouble())));
        var mask = new SeededMask(
            passband,
            random.Next(4) == 0 ? lowerRate / 2.0 : lowerRate - passband,
            OneOf(0.01, 0.05, 0.1, 0.2, 0.5, 1),
            random.Next(40, 101),
            GainDb: OneOf(0, 0, 0, 0, -6, 3.5)
        );
        string keys =
            Invariant($"family = 'resampler'; sample_rate = {inputRate}; output_rate = {inputRate * up / down}; ")
            + $"{mask}; phase = '{(hasAnyPhase ? "any" : "linear")}'";
        (int inputBits, int outputBits) = isPdm ? (1, OneOf(16, 16, 12, 24)) : OneOf(Widths);
        return new([keys], Targets[index % Targets.Length], inputBits, outputBits) { Mask = mask };
    }

    /// <summary>One to three stages of FIR, IIR and CIC filters and moving averages, some with a gain.</summary>
    public static SeededRates ByHand(int index)
    {
        var random = new Random(1000 + index);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        bool isPdm = index % 6 == 5;
        int count = random.Next(1, 4);
        int ups = isPdm ? 0 : OneOf(0, 0, 1, count);
        double rate = isPdm ? 1_440_000 : 72_000;
        List<string> stages = [];
        for (int k = 0; k < count; k++)
        {
            int factor = isPdm && k == 0 ? OneOf(8, 16, 20) : OneOf(2, 3, 4, 5);
            bool keepsRate = k > 0 && random.Next(5) == 0;
            string change = keepsRate ? "" : Invariant($"; {(k < ups ? "interpolate" : "decimate")} = {factor}");
            double next = keepsRate ? rate : (k < ups ? rate * factor : rate / factor);
            string filter = AnyFilter(
                random,
                keepsRate ? random.Next(4) : (index + k) % 5,
                Math.Min(rate, next),
                factor
            );
            string start = k == 0 ? Invariant($"; sample_rate = {rate}") : "";
            stages.Add(Invariant($"{filter}{change}{start}; gain = {OneOf(0, 0, 0, -3, -12, 6)}"));
            rate = next;
        }

        (int inputBits, int outputBits) = isPdm ? (1, 16) : OneOf(Widths);
        return new([.. stages], Targets[index % Targets.Length], inputBits, outputBits);
    }

    private static string AnyFilter(Random random, int kind, double lowerRate, int factor)
    {
        double passband = Math.Round(lowerRate * (0.15 + (0.15 * random.NextDouble())));
        double stopband = Math.Round(0.45 * lowerRate);
        string mask = Invariant(
            $"passband = {passband}; stopband = {stopband}; ripple = 0.2; attenuation = {random.Next(40, 75)}"
        );
        return kind switch
        {
            0 => $"family = 'equiripple'; {mask}",
            1 => $"family = 'elliptic'; {mask}",
            2 => Invariant($"family = 'moving-average'; taps = {factor * random.Next(1, 4)}"),
            3 => Invariant($"family = 'butterworth'; order = {random.Next(1, 5)}; cutoff = {passband}"),
            _ => Invariant($"family = 'cic'; order = {random.Next(1, 6)}"),
        };
    }
}

/// <summary>The limits of a seeded resampler, in hertz and decibels.</summary>
internal sealed record SeededMask(double Passband, double Stopband, double Ripple, double Attenuation, double GainDb)
{
    public override string ToString() =>
        Invariant($"passband = {Passband}; stopband = {Stopband}; ripple = {Ripple}; ")
        + Invariant($"attenuation = {Attenuation}; gain = {GainDb}");
}
