using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>Reads a line or a fractional LC section. Each reader gives null where a problem was recorded.</summary>
internal sealed class TwoPortReader(FilterTable filter)
{
    private const double MinValue = 1e-18;
    private const double MaxValue = 1e12;
    private const double MinAlpha = 0.01;
    private const int MaxCompared = 4;

    // Past this, a double cannot hold the phase of a wave to the accuracy that weights are promised.
    private const double MaxSamples = 1e7;

    private static readonly ImmutableArray<string> PortKeys =
    [
        "inductance",
        "capacitance",
        "load",
        "quantity",
        "discretization",
    ];
    private static readonly Dictionary<string, string> ShapeAliases = new()
    {
        ["t"] = "tee",
        ["l"] = "half",
        ["\u03c0"] = "pi",
    };

    private static readonly Dictionary<string, string> RuleAliases = new()
    {
        ["secondorder"] = Discretization.Bdf2.Key,
        ["gear"] = Discretization.Bdf2.Key,
        ["tustin"] = Discretization.Bilinear.Key,
        ["trapezoidal"] = Discretization.Bilinear.Key,
    };

    private readonly TableReader _table = filter.Table;

    public static ImmutableArray<string> LineKeys { get; } =
    ["resistance", "conductance", "length", "kind", "source", .. PortKeys];

    public static ImmutableArray<string> SectionKeys { get; } = ["section", "alpha", "compare_alpha", .. PortKeys];

    public Line? ReadLine()
    {
        double PerMetre(string key, Unit unit, double least) =>
            _table.Measure(key, unit with { IsPerLength = true }, least, MaxValue) ?? 0;
        filter.Require("inductance", "Give it for a metre, like inductance = \"525 nH\"; 0 makes an RC line.");
        filter.Require("capacitance", "Give it for a metre, like capacitance = \"52 pF\".");
        filter.Require("length", "Write it like length = \"100 m\".");
        var line = new Line(
            new(
                PerMetre("resistance", Unit.Ohm, 0),
                PerMetre("inductance", Unit.Henry, 0),
                PerMetre("conductance", Unit.Siemens, 0),
                PerMetre("capacitance", Unit.Farad, MinValue)
            ),
            _table.Measure("length", Unit.Metre, 1e-9, 1e9) ?? 0,
            _table.Choice<LineEquation>("kind") ?? default,
            ReadQuantity(Line.AllQuantities),
            new(SharedKeys.ReadEnd(_table, "source", 0), SharedKeys.ReadEnd(_table, "load", double.PositiveInfinity)),
            ReadRule(Discretization.All, Discretization.Backward)
        );
        (string Key, string Message)? fault = line switch
        {
            _ when filter.Problems.Count > 0 => null,
            { PerMetre: { Resistance: < MinValue, Inductance: < MinValue } } => (
                "inductance",
                "a line with neither inductance nor resistance is a plain wire. Give it one of them."
            ),
            _ when line.Rule == Discretization.Wave && (line.IsChainEntry || line.Kind == LineEquation.Elliptic) => (
                "discretization",
                "an exact delay has no causal inverse, so wave cannot give "
                    + $"{(line.IsChainEntry ? line.QuantityKey : "an elliptic line")}. Use {Discretization.Bdf2.Key}."
            ),
            _ when line.DelaySeconds * filter.SampleRate > MaxSamples => (
                "length",
                Invariant($"the line is over {MaxSamples:0} samples long. Shorten it, or lower sample_rate.")
            ),
            _ => null,
        };
        if (fault is var (key, message))
        {
            _table.Reject(key, message);
        }

        return filter.Problems.Count > 0 ? null : line;
    }

    public FractionalSection? ReadSection()
    {
        filter.Require("inductance", "Give it for each inductor, like inductance = \"1 H\".");
        filter.Require("capacitance", "Give it for each capacitor, like capacitance = \"10 uF\".");
        filter.Require("alpha", "It is the order of the shunt elements, like alpha = 0.8; 1 makes them ordinary.");
        ImmutableArray<double>? compared = _table.Measures("compare_alpha", Unit.Plain, MinAlpha, 1);
        if (compared is { Length: > MaxCompared })
        {
            _table.Reject(
                "compare_alpha",
                Invariant($"a plot has room for {MaxCompared} orders to compare with. Name no more.")
            );
        }

        var section = new FractionalSection(
            _table.Choice("band", [Band.Lowpass.Key(), Band.Highpass.Key()]) == Band.Highpass.Key()
                ? Band.Highpass
                : Band.Lowpass,
            _table.Choice<SectionShape>("section", ShapeAliases) ?? default,
            _table.Measure("inductance", Unit.Henry, MinValue, MaxValue) ?? 0,
            _table.Measure("capacitance", Unit.Farad, MinValue, MaxValue) ?? 0,
            _table.Measure("alpha", Unit.Plain, MinAlpha, 1) ?? 0,
            ReadQuantity(FractionalSection.AllQuantities),
            new(0, SharedKeys.ReadEnd(_table, "load", double.PositiveInfinity)),
            ReadRule(Discretization.All.Remove(Discretization.Wave), Discretization.Bilinear)
        );
        return filter.Problems.Count > 0 ? null : section with { ComparedAlphas = compared ?? section.ComparedAlphas };
    }

    private PortQuantity ReadQuantity(ImmutableArray<(string Key, PortQuantity Quantity)> quantities) =>
        _table.Choice("quantity", [.. quantities.Select(entry => entry.Key)]) is { } key
            ? quantities.Single(entry => entry.Key == key).Quantity
            : PortQuantity.Transfer;

    private Discretization ReadRule(ImmutableArray<Discretization> rules, Discretization usual) =>
        _table.Choice("discretization", [.. rules.Select(rule => rule.Key)], RuleAliases) is { } key
            ? rules.Single(rule => rule.Key == key)
            : usual;
}
