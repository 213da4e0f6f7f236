using System.Text.RegularExpressions;
using FilterGen.Circuits;
using FilterGen.Datapaths;
using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Emit;

/// <summary>The lines of comment that generated files share, whatever their language.</summary>
internal static partial class Commentary
{
    public static ImmutableArray<string> Filter(string name, FilterDesign filter, IDesign design) =>
        [$"{name}: {DesignText.Headline(filter, design)}.", .. DesignText.Facts(filter, design).Select(DesignText.Line)];

    /// <summary>A sentence for each thing that makes a circuit's parts real.</summary>
    public static IEnumerable<string> Parts(Circuit circuit)
    {
        CircuitOptions options = circuit.Options;
        string?[] qs = [options.InductorQ is { } l ? $"{Quantity.Rounded(l)} for the inductors" : null, options.CapacitorQ is { } c ? $"{Quantity.Rounded(c)} for the capacitors" : null];
        string?[] sentences =
        [
            options.Series is { } series ? $"The values are from {series.Name}." : null,
            qs is [null, null] ? null : $"At {Quantity.Hertz(circuit.LossHz)}, Q is {string.Join(" and ", qs.OfType<string>())}; each loss is a fixed resistor in series.",
        ];
        return sentences.OfType<string>();
    }

    /// <summary>Prose in lines short enough for a comment.</summary>
    public static IEnumerable<string> Wrapped(string text) => Line().Matches(text).Select(line => line.Value);

    public static ImmutableArray<string> Guarantees(FixedPointFilter filter) =>
    [
        Invariant($"With {filter.Datapath.SampleBits}-bit samples, for every input sequence:"),
        "  - No internal value wraps or clips. Only the output saturates.",
        $"  - No output is more than {Quantity.Exact(filter.Proof.ErrorBoundLsb)} LSB from the exact filter with these coefficients,",
        $"    and the noise is about {Quantity.Rounded(filter.Proof.NoiseLsb, 2)} LSB rms.",
        "  - After the input stops, the output settles to exactly 0.",
        $"Response: {filter.Response.Detail}.",
    ];

    public static ImmutableArray<string> Structure() =>
    [
        "Each section is, with b0 = 1 and the feedback subtracted as in SciPy,",
        $"  {Section.Convention}",
        "in transposed direct form II. A coefficient is a whole number plus a fraction.",
        "Shifts between the sections, and one multiply at the end, set the gain.",
    ];

    public static ImmutableArray<string> Stage(FixedPointFilter filter, int index)
    {
        Stage stage = filter.Datapath.Stages[index];
        string format = stage.FractionBits >= 0
            ? $"its words carry {Quantity.Count(stage.FractionBits, "bit")} below a sample's LSB"
            : $"its words end {Quantity.Count(-stage.FractionBits, "bit")} above a sample's LSB";
        if (stage.Section is not { } s)
        {
            return [$"Set the gain, round and saturate; {format}."];
        }

        string Row(params double[] values) => string.Join(", ", values.Take(s.IsFirstOrder ? 2 : 3).Select(value => Quantity.Rounded(value, 12)));
        return [Invariant($"Section {index + 1} of {filter.Datapath.Stages.Length - 1}; {format}."), $"b = {Row(s.B0, s.B1, s.B2)}", $"a = {Row(1, s.A1, s.A2)}"];
    }

    [GeneratedRegex(@"\S(.{0,108}\S)?(?= |$)|\S+")]
    private static partial Regex Line();
}
