using System.Text.Json.Nodes;
using FilterGen.Design.Multirate;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;
using FilterGen.Reports;
using FilterGen.Reports.Charts;
using FilterGen.Reports.Designs;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>What the reports say of a chain with changes of rate, whether it is built as C or as HDL.</summary>
internal abstract class MultirateReport(FilterRequest request, MultirateFigures figures) : BackEndReport
{
    private readonly MultirateDatapath _datapath = figures.Datapath;
    private readonly RateChain _chain = figures.Datapath.Chain;

    public MultirateFigures Figures => figures;

    public override string Accuracy =>
        Line(
            _chain.IsPdm
                ? Invariant($"PDM input and {_chain.OutputBits}-bit outputs")
                : new SampleWidths(_chain.InputBits, _chain.OutputBits).ToString(),
            $"structure {MultirateDatapath.StructureKey}",
            DatapathTables.DescribeFidelity(_datapath.Fidelity, _datapath.Limits.Fidelity, figures.PassbandError),
            figures.Noise.ToString(),
            $"error at most {Quantity.Exact(_datapath.Proof.ErrorBoundLsb)} LSB",
            DescribeRejection(),
            $"delay {MultirateFigures.DescribeDelay(_datapath.Design, _datapath.Quantised)}"
        );

    public override Saturation Saturation =>
        figures.SafeGainDb is { } safeDb
            ? Saturation.Of(_datapath.Design, figures.PeakGain, safeDb, request.Mask)
            : Saturation.None;

    protected virtual int StateBits => _chain.Kernels.Sum(kernel => kernel.StateBits);

    public override IEnumerable<Overlay> Overlays(string targetName) =>
        [new(_datapath.Design, new Curve(targetName, _datapath.Quantised))];

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        json["structure"] = MultirateDatapath.StructureKey;
        json["sample_bits"] = _chain.OutputBits;
        json["input_bits"] = _chain.InputBits;
        json["output_bits"] = _chain.OutputBits;
        DatapathTables.AddFidelity(json, _datapath.Fidelity, _datapath.Limits.Fidelity, figures.PassbandError);
        if (figures.HasOwnDesign)
        {
            DatapathTables.AddReference(json, _datapath.Design);
        }

        figures.Noise.AddJson(json, _datapath.Proof.ErrorBoundLsb);
        json["peak_gain"] = figures.PeakGain;
        json["multiplies"] = figures.Multiplies;
        json["state_bits"] = StateBits;
        json["predicted_noise_lsb"] = _datapath.Proof.NoiseLsb;
        json["safe_gain_db"] = figures.SafeGainDb;
        json["section_structures"] = JsonReport.Texts([
            .. _chain.Kernels.OfType<SingleRateKernel>().SelectMany(kernel => kernel.Filter.Structure.Sections),
        ]);
        DatapathTables.AddCandidates(json, _datapath.Candidates, _datapath.CostUnit);
        json["values"] = new JsonArray([.. figures.Values.Select(DatapathTables.ValueJson)]);
        RateJson.AddFigures(json, _datapath.Design, figures.Built);
        RateJson.AddCoefficients(json, _datapath.Quantised);
        foreach ((JsonNode? step, KernelFigures kernel) in json["steps"]!.AsArray().Zip(Kernels()))
        {
            step!["input_bits"] = kernel.InputBits;
            step["output_bits"] = kernel.OutputBits;
            step["multiplies"] = kernel.Kernel.Multiplies;
            step["state_bits"] = kernel.Kernel.StateBits;
        }
    }

    public override PageDetails Details(string filterName, string id)
    {
        var view = new
        {
            _chain.InputBits,
            _chain.OutputBits,
            Unit = _datapath.CostUnit,
            Rows = Kernels().Select(Row).ToArray(),
            Facts = MultirateText.OfWhole(_datapath.Design, figures.Built).Skip(_chain.Kernels.Length).ToArray(),
            Listings = _chain.Kernels.Select(Listing).ToArray(),
            Values = figures.Values.Select(DatapathTables.ValueRow).ToArray(),

            // The first column is the structure, which is the same for all.
            Candidates = _datapath.Candidates.Select(plan => DatapathTables.CandidateRow(plan)[1..]).ToArray(),
        };
        return new() { Steps = view };
    }

    private static string[] Row(KernelFigures step, int index) =>
        [
            Invariant($"{index + 1}"),
            MultirateText.Describe(step.Kernel.Linear),
            Invariant($"{step.InputBits}"),
            Invariant($"{step.Kernel.Values.Select(value => value.Range.Bits).Append(step.OutputBits).Max()}"),
            Invariant($"{step.OutputBits}"),
            Quantity.Rounded(step.Kernel.Multiplies),
            Invariant($"{step.Kernel.StateBits}"),
        ];

    private static string Listing(RateKernel kernel) =>
        string.Join('\n', [.. kernel.Description, .. DesignListing.Coefficients(kernel.Linear.Filter)]);

    /// <summary>The first kernel reads the chain's input, and the last one's output is saturated.</summary>
    private IEnumerable<KernelFigures> Kernels() =>
        _chain.Kernels.Select(
            (kernel, index) =>
                new KernelFigures(
                    kernel,
                    index == 0 ? _chain.InputBits : kernel.Input.Range.Bits,
                    index == _chain.Kernels.Length - 1 ? _chain.OutputBits : kernel.Output.Range.Bits
                )
        );

    /// <summary>It is rounded down, so that it never claims more than was reached.</summary>
    private string? DescribeRejection() =>
        _datapath.Design.MeasureRejection(figures.Built) is { Db: var db } && double.IsFinite(db)
            ? Invariant($"rejection {(Math.Floor(10 * db) / 10) + 0.0:0.0} dB")
            : null;

    private sealed record KernelFigures(RateKernel Kernel, int InputBits, int OutputBits);
}
