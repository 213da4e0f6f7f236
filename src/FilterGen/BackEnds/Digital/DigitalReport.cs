using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Rational;
using FilterGen.Design.Requests;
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
        figures.Noise.AddJson(json, _filter.Proof.ErrorBoundLsb);
        json["peak_gain"] = _filter.Proof.PeakGain;
        json["multiplies"] = figures.Multiplies;
        json["state_bits"] = StateBits;
        json["predicted_noise_lsb"] = _filter.Proof.NoiseLsb;
        json["limit_cycle_lsb"] = _filter.Proof.LimitCycleLsb;
        json["output_step"] = _filter.Datapath.OutputStep;
        json["safe_gain_db"] = figures.SafeGainDb;
        json["section_structures"] = JsonReport.Texts(_filter.Structure.Sections);
        DatapathTables.AddCandidates(json, _filter.Candidates, _filter.Options.Costs.Unit);
        json["values"] = new JsonArray([.. figures.Values.Select(DatapathTables.ValueJson)]);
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
            Taps = flat.Taps.IsEmpty
                ? null
                : DesignListing.DescribeEqualTaps(_filter.Quantised) ?? DatapathTables.Shown(flat.Taps),
            Combs = flat.Combs.Select(comb => DatapathTables.Printed(DesignListing.CombRow(comb))).ToArray(),
            Sections = flat.Sections.Select(section => DatapathTables.Printed(section.Row)).ToArray(),
            LimitCycle = Quantity.Rounded(_filter.Proof.LimitCycleLsb, 2),
            Candidates = _filter.Candidates.Select(DatapathTables.CandidateRow).ToArray(),
            Values = figures.Values.Select(DatapathTables.ValueRow).ToArray(),
        };
        return new() { Datapath = view };
    }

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
        DatapathTables.AddFidelity(json, _filter.Fidelity, _filter.Options.Fidelity, figures.PassbandError);
        if (figures.HasOwnDesign)
        {
            DatapathTables.AddReference(json, _filter.Design);
        }
    }
}
