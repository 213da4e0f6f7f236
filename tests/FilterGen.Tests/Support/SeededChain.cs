using System.Text.Json.Nodes;

namespace FilterGen.Tests.Support;

/// <summary>A stage of a <see cref="SeededChain"/>: its keys, and what chain_reference.py needs to design it.</summary>
internal sealed record SeededStage(string Family, string Keys)
{
    public string Band { get; init; }

    /// <summary>The order, or the length of an average or of a comb's delay.</summary>
    public int Order { get; init; }

    public double Cutoff { get; init; }

    public double Bandwidth { get; init; }

    public double Ripple { get; init; }

    /// <summary>Its design alone, where SciPy has no function that gives the same filter.</summary>
    public JsonNode Coefficients { get; init; }
}

/// <summary>Two to five stages of all kinds, which pass the frequencies around a fiftieth of the rate.</summary>
internal sealed record SeededChain(SeededStage[] Stages, string Target, int SampleBits)
{
    public const int SampleRate = 8000;

    private static readonly string[] Targets = ["cortex-m4", "cortex-m0", "vhdl", "rv32imac", "ice40-hx8k", "avr"];
    private static readonly int[] Widths = [16, 24, 16, 12, 16];

    private static readonly Func<Random, SeededStage>[] Kinds =
    [
        Butterworth,
        Chebyshev,
        Notch,
        Equaliser,
        MaskedElliptic,
        MaskedFir,
        ShortFir,
        Average,
        Comb,
    ];

    public int InputBits { get; init; } = SampleBits;

    public string Toml =>
        string.Concat(Stages.Select(stage => $"[[filter]]\n{Lines(stage.Keys)}"))
        + Invariant($"[target.{Target}]\nsample_bits = {SampleBits}\ninput_bits = {InputBits}\n");

    public static SeededChain Draw(int index)
    {
        var random = new Random(index);
        SeededStage[] stages =
        [
            .. Enumerable.Range(0, random.Next(2, 6)).Select(_ => Kinds[random.Next(Kinds.Length)](random)),
        ];
        return new(stages, Targets[index % Targets.Length], Widths[index % Widths.Length]);
    }

    /// <summary>A chain, or more often one stage alone, whose input and output have any two widths.</summary>
    public static SeededChain DrawWithTwoWidths(int index)
    {
        var random = new Random(~index);
        SeededChain chain = Draw(index);
        return chain with
        {
            Stages = random.Next(3) == 0 ? chain.Stages : [Kinds[index % Kinds.Length](random)],
            Target = Targets[random.Next(Targets.Length)] is var target and not "ice40-hx8k" ? target : "vhdl",
            InputBits = random.GetItems([2, 3, 5, 8, 10, 12, 14, 16, 17, 24, 32], 1)[0],
            SampleBits = random.GetItems([8, 11, 16, 18, 24, 30], 1)[0],
        };
    }

    /// <summary>A stage's keys as the lines of a table, with the sample rate.</summary>
    public static string Lines(string keys) => Invariant($"{keys.Replace("; ", "\n")}\nsample_rate = {SampleRate}\n");

    private static double Between(Random random, double low, double high) =>
        Math.Round(low * Math.Pow(high / low, random.NextDouble()), 2);

    private static (string Band, double Edge) AnyEdge(Random random) =>
        random.Next(2) == 0 ? ("lowpass", Between(random, 200, 3500)) : ("highpass", Between(random, 5, 120));

    private static SeededStage Butterworth(Random random)
    {
        (string band, double cutoff) = AnyEdge(random);
        int order = random.Next(1, 6);
        return new(
            "butterworth",
            Invariant($"family = 'butterworth'; band = '{band}'; order = {order}; cutoff = {cutoff}")
        )
        {
            Band = band,
            Order = order,
            Cutoff = cutoff,
        };
    }

    private static SeededStage Chebyshev(Random random)
    {
        (string band, double edge) = AnyEdge(random);
        int order = random.Next(2, 5);
        double ripple = Between(random, 0.1, 2);
        string keys = Invariant($"band = '{band}'; order = {order}; passband = {edge}; ripple = {ripple}");
        return new("chebyshev1", $"family = 'chebyshev1'; {keys}")
        {
            Band = band,
            Order = order,
            Cutoff = edge,
            Ripple = ripple,
        };
    }

    private static SeededStage Notch(Random random)
    {
        double cutoff = Between(random, 50, 3000);
        double width = Between(random, 2, 40);
        return new("notch", Invariant($"family = 'biquad'; band = 'notch'; cutoff = {cutoff}; bandwidth = {width}"))
        {
            Cutoff = cutoff,
            Bandwidth = width,
        };
    }

    private static SeededStage Equaliser(Random random)
    {
        string band = random.GetItems(["peak", "lowshelf", "highshelf"], 1)[0];
        string shape = Invariant($"cutoff = {Between(random, 40, 3000)}; q = {Between(random, 0.5, 4)}");
        return new(
            "biquad",
            Invariant($"family = 'biquad'; band = '{band}'; {shape}; boost = {random.Next(-18, 18) + 0.5}")
        );
    }

    private static string AnyMask(Random random)
    {
        double edge = Between(random, 300, 2000);
        string limits = Invariant($"ripple = {Between(random, 0.05, 1)}; attenuation = {random.Next(30, 75)}");
        return Invariant($"passband = {edge}; stopband = {edge + random.Next(500, 1500)}; {limits}");
    }

    private static SeededStage MaskedElliptic(Random random) =>
        new("elliptic", $"family = 'elliptic'; {AnyMask(random)}");

    private static SeededStage MaskedFir(Random random) =>
        new("equiripple", $"family = 'equiripple'; {AnyMask(random)}");

    private static SeededStage ShortFir(Random random)
    {
        IEnumerable<double> later = Enumerable.Range(0, random.Next(1, 7)).Select(_ => (random.NextDouble() - 0.5) / 2);
        return new("imported", $"family = 'imported'; coefficients = {Spec.List([0.8, .. later])}");
    }

    private static SeededStage Average(Random random)
    {
        int length = (int)Between(random, 2, 60);
        return new("moving-average", Invariant($"family = 'moving-average'; taps = {length}")) { Order = length };
    }

    private static SeededStage Comb(Random random)
    {
        int period = random.GetItems([4, 5, 16, 50, 125, 160], 1)[0];
        string band = random.Next(3) == 0 ? "peak" : "notch";
        double width = Between(random, 0.03, 0.7) * SampleRate / period;
        string teeth = Invariant($"cutoff = {SampleRate / period}; bandwidth = {width}");
        return new("comb", $"family = 'comb'; band = '{band}'; {teeth}")
        {
            Band = band,
            Order = period,
            Bandwidth = width,
        };
    }
}
