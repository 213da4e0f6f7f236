using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Rational;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;
using FilterGen.Reports;
using FilterGen.Reports.Charts;
using FilterGen.Reports.Designs;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital;

/// <summary>What the reports say of a datapath, whether it is built as C or as HDL.</summary>
internal abstract class DigitalReport(FilterRequest request, DigitalFigures figures) : BackEndReport
{
    // Of a longer cascade, the first sections and the output stage are drawn.
    private const int MaxDiagrams = 12;

    // Only moving averages in series with other taps come to more.
    private const int MaxShownTaps = 1 << 14;

    private readonly FixedPointFilter _filter = figures.Filter;

    public DigitalFigures Figures => figures;

    public override string Accuracy =>
        Line(
            _filter.Datapath.Widths.ToString(),
            $"structure {_filter.Structure.Key}",
            figures.FidelityText,
            figures.Noise.ToString(),
            $"error at most {Quantity.Exact(_filter.Proof.ErrorBoundLsb)} LSB"
        );

    public override Saturation Saturation =>
        figures.SafeGainDb is { } safeDb
            ? Saturation.Of(_filter.Design, _filter.Proof.PeakGain, safeDb, request.Mask)
            : Saturation.None;

    public override IEnumerable<Overlay> Overlays(string targetName) =>
        [new(_filter.Design, new Curve(targetName, _filter.Quantised))];

    protected virtual int StateBits => _filter.Chain.StateBits;

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        json["structure"] = _filter.Structure.Key;
        AddWidths(json);
        AddFidelity(json);
        json["noise_lsb"] = figures.Noise.Lsb;
        json["noise_basis"] = figures.Noise.Basis;
        json["error_bound_lsb"] = _filter.Proof.ErrorBoundLsb;
        json["snr_db"] = double.IsFinite(figures.Noise.SnrDb) ? figures.Noise.SnrDb : null;
        json["peak_gain"] = _filter.Proof.PeakGain;
        json["multiplies"] = figures.Multiplies;
        json["state_bits"] = StateBits;
        json["predicted_noise_lsb"] = _filter.Proof.NoiseLsb;
        json["limit_cycle_lsb"] = _filter.Proof.LimitCycleLsb;
        json["output_step"] = _filter.Datapath.OutputStep;
        json["safe_gain_db"] = figures.SafeGainDb;
        json["section_structures"] = JsonReport.Texts(_filter.Structure.Sections);
        json["cost_unit"] = _filter.Options.Costs.Unit;
        json["estimated_cost"] = _filter.Candidates[0].Cost;
        json["candidates"] = new JsonArray([.. _filter.Candidates.Select(CandidateJson)]);
        json["values"] = new JsonArray([.. figures.Values.Select(ValueJson)]);
        DesignJson.AddCoefficients(json, _filter.Quantised);
        if (_filter.Design is ApproximatedDesign finite)
        {
            IrrationalJson.AddDatapath(json, finite.Approximation, _filter.Quantised);
        }
        else if (_filter.Design is DiscretizedDesign discretized)
        {
            RationalReport.AddError(json, discretized, _filter.Quantised);
        }
    }

    public override PageDetails Details(string filterName, string id)
    {
        ImmutableArray<FlowGraph> stages = [.. _filter.Chain.Kernels.SelectMany(kernel => kernel.FlowGraphs)];
        IEnumerable<FlowGraph> drawn = stages.SkipLast(1).Take(MaxDiagrams).Append(stages[^1]);
        var flat = FlatFilter.Of(_filter.Quantised);
        var view = new
        {
            _filter.Options.Costs.Unit,
            _filter.Datapath.SampleBits,
            InputBits = _filter.Datapath.Widths.Input,
            Lag = _filter.Chain.Delay,
            _filter.Quantised.Convention,
            Plots = HtmlReport.Figures([ErrorPlot.Of(_filter)], $"{id}-"),
            Diagrams = drawn.Select(FlowDiagram.Of).ToArray(),
            Undrawn = Math.Max(stages.Length - 1 - MaxDiagrams, 0),
            TapConvention = Conventions.OfTaps(_filter.Quantised),
            CombConvention = Conventions.OfCombs(_filter.Quantised),
            SectionConvention = Conventions.OfSections(_filter.Quantised),
            Taps = flat.Taps.IsEmpty ? null : DesignListing.DescribeEqualTaps(_filter.Quantised) ?? Shown(flat.Taps),
            Combs = flat.Combs.Select(comb => Printed(DesignListing.CombRow(comb))).ToArray(),
            Sections = flat.Sections.Select(section => Printed(section.Row)).ToArray(),
            LimitCycle = Quantity.Rounded(_filter.Proof.LimitCycleLsb, 2),
            Candidates = _filter.Candidates.Select(CandidateRow).ToArray(),
            Values = figures.Values.Select(ValueRow).ToArray(),
        };
        return new() { Datapath = view };
    }

    private static string Shown(ImmutableArray<double> taps) =>
        taps.Length <= MaxShownTaps
            ? string.Join(", ", Printed(taps))
            : Invariant($"{taps.Length} taps, which report.json lists");

    private static string[] Printed(ImmutableArray<double> coefficients) =>
        [.. coefficients.Select(value => Quantity.Rounded(value, 12))];

    private static JsonObject CandidateJson(Candidate candidate) =>
        new()
        {
            ["structure"] = candidate.Structure,
            ["variation"] = candidate.Variation,
            ["chosen"] = candidate.Loss is null,
            ["cost"] = candidate.Cost,
            ["predicted_noise_lsb"] = candidate.NoiseLsb,
            ["reason"] = candidate.Reason,
        };

    private static string[] CandidateRow(Candidate candidate) =>
        [
            candidate.Structure,
            candidate.Variation,
            candidate.Cost is { } cost ? Quantity.Exact(cost) : "",
            candidate.NoiseLsb is { } noise ? Quantity.Rounded(noise, 3) : "",
            candidate.Reason,
        ];

    private static JsonObject ValueJson((string Name, ValueRange Proved, ValueRange Seen) value) =>
        new()
        {
            ["name"] = value.Name,
            ["bits"] = value.Proved.Bits,
            ["proved"] = new JsonArray((long)value.Proved.Min, (long)value.Proved.Max),
            ["reached"] = new JsonArray((long)value.Seen.Min, (long)value.Seen.Max),
        };

    private static string[] ValueRow((string Name, ValueRange Proved, ValueRange Seen) value) =>
        [
            value.Name,
            Invariant($"{value.Proved.Bits}"),
            Invariant($"{value.Proved.Min} to {value.Proved.Max}"),
            Invariant($"{value.Seen.Min} to {value.Seen.Max}"),
        ];

    private void AddWidths(JsonObject json)
    {
        SampleWidths widths = _filter.Datapath.Widths;
        json["sample_bits"] = widths.Output;
        if (!widths.AreEqual)
        {
            json["input_bits"] = widths.Input;
            json["output_bits"] = widths.Output;
        }
    }

    private void AddFidelity(JsonObject json)
    {
        Deviation passband = figures.PassbandError;
        json["fidelity_db"] = _filter.Fidelity.Db;
        json["fidelity_limit_db"] = _filter.Options.Fidelity.Db;
        json["passband_error_db"] = passband.Db;
        json["passband_error_deg"] = passband.Degrees;
        if (figures.HasOwnDesign)
        {
            JsonObject reference = [];
            DesignJson.AddCoefficients(reference, _filter.Design.Coefficients);
            json["reference"] = reference;
        }
    }
}
