using FilterGen.Design.Fractional;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using static FilterGen.Specs.Filters.PortKeys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a transmission line.</summary>
internal static class LineReader
{
    // Past this, a double cannot hold the phase of a wave to the accuracy that weights are promised.
    private const double MaxDelaySamples = 1e7;

    private static readonly KeySet Keys = new(IrrationalReader.Keys);

    private static readonly QuantityKey Resistance = Keys.Add(
        new QuantityKey("resistance", PerMetre(Unit.Ohm), 0, MaxValue)
        {
            Help = "Per metre, or as in \"170 ohm/km\".",
            Default = 0,
        }
    );

    private static readonly QuantityKey Conductance = Keys.Add(
        new QuantityKey("conductance", PerMetre(Unit.Siemens), 0, MaxValue) { Help = "Per metre.", Default = 0 }
    );

    private static readonly QuantityKey Length = Keys.Add(
        new QuantityKey("length", Unit.Metre, 1e-9, 1e9)
        {
            Help = "Such as \"100 m\".",
            Details = Invariant($"Its travel time may be up to {MaxDelaySamples:N0} samples."),
            HintIfMissing = "Write it like length = \"100 m\".",
        }
    );

    private static readonly ChoiceKey<LineEquation?> Equation = Keys.Add(
        new ChoiceKey<LineEquation?>("kind", Choices.Of<LineEquation>())
        {
            Help = "hyperbolic for R, L, G, C; elliptic for R, L, -G, -C.",
            Default = LineEquation.Hyperbolic,
        }
    );

    private static readonly QuantityKey Source = Keys.Add(EndKeys.Source);

    private static readonly QuantityKey Inductance = Keys.Add(
        new QuantityKey("inductance", PerMetre(Unit.Henry), 0, MaxValue)
        {
            Help = "Per metre, such as \"525 nH/m\".",
            Details = "0 makes an RC line.",
            HintIfMissing = "Give it for a metre, like inductance = \"525 nH\"; 0 makes an RC line.",
        }
    );

    private static readonly QuantityKey Capacitance = Keys.Add(
        new QuantityKey("capacitance", PerMetre(Unit.Farad), MinValue, MaxValue)
        {
            Help = "Per metre, such as \"52 pF/m\".",
            HintIfMissing = "Give it for a metre, like capacitance = \"52 pF\".",
        }
    );

    private static readonly QuantityKey Load = Keys.Add(EndKeys.Load);
    private static readonly ChoiceKey<PortQuantity?> LineResponse = Keys.Add(Response(Line.AllQuantities));

    private static readonly ChoiceKey<Discretization> LineRule = Keys.Add(
        Rule with
        {
            Help = $"{Rule.Help} wave is the best for a cable.",
            Default = Discretization.Backward,
        }
    );

    public static FilterKind Kind { get; } =
        IrrationalReader.KindOf(
            new(Line.Name, "transmission-line", "cable"),
            new("Lines", "fractional.md#lines", Keys),
            Read
        ) with
        {
            TelltaleKey = Capacitance,
        };

    private static Unit PerMetre(Unit unit) => unit with { IsPerLength = true };

    private static Line? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require(Inductance);
        filter.Require(Capacitance);
        filter.Require(Length);

        // A required key that is missing or wrong has been recorded, so the 0 in its place is never used.
        var perMetre = new LineTotals(
            table.ReadOrDefault(Resistance),
            table.Read(Inductance) ?? 0,
            table.ReadOrDefault(Conductance),
            table.Read(Capacitance) ?? 0
        );
        var line = new Line(
            perMetre,
            table.Read(Length) ?? 0,
            table.ReadOrDefault(Equation),
            table.ReadOrDefault(LineResponse),
            new Ends(EndKeys.Read(table, Source), EndKeys.Read(table, Load)),
            table.ReadOrDefault(LineRule)
        );
        if (!filter.HasProblems)
        {
            Check(line, filter);
        }

        return filter.HasProblems ? null : line;
    }

    private static void Check(Line line, FilterTable filter)
    {
        TableReader table = filter.Table;
        if (line.PerMetre is { Resistance: < MinValue, Inductance: < MinValue })
        {
            table.Reject(
                Inductance,
                "a line with neither inductance nor resistance is a plain wire. Give it one of them."
            );
        }
        else if (line.Rule == Discretization.Wave && (line.IsChainEntry || line.Kind == LineEquation.Elliptic))
        {
            string asked = line.IsChainEntry ? line.QuantityKey : "an elliptic line";
            table.Reject(
                LineRule,
                $"an exact delay has no causal inverse, so wave cannot give {asked}. Use {Discretization.Bdf2.Key}."
            );
        }
        else if (line.DelaySeconds * filter.SampleRate > MaxDelaySamples)
        {
            table.Reject(
                Length,
                Invariant($"the line is over {MaxDelaySamples:0} samples long. Shorten it, or lower sample_rate.")
            );
        }
    }
}
