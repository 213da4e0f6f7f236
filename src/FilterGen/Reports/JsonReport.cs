using System.Text.Json.Nodes;
using FilterGen.Circuits;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Hardware;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>report.json. Scripts rely on its keys, so one may be added but never renamed or removed.</summary>
internal static class JsonReport
{
    private const int Format = 1;

    public static string Write(BuildReport report) =>
        DesignJson.ToText(
            new JsonObject
            {
                ["format"] = Format,
                ["name"] = report.Name,
                ["passed"] = report.Passed,
                ["warnings"] = Texts(report.Warnings),
                ["targets"] = new JsonObject(
                    report.Targets.Select(target =>
                        KeyValuePair.Create(target.Target.Name, (JsonNode?)Describe(report, target))
                    )
                ),
                ["design"] = DesignJson.Describe(report.Name, report.Filter, report.IsApproximated),
            }
        );

    private static JsonObject Describe(BuildReport report, TargetReport target)
    {
        var json = new JsonObject
        {
            ["checks"] = new JsonArray([.. target.Checks.Select(Describe)]),
            ["files"] = Texts(target.Files),
            ["notes"] = Texts(target.Notes),
            ["warnings"] = Texts(target.Warnings),
        };
        if (target.Digital is { Filter: var filter } digital)
        {
            json["structure"] = filter.Structure.Key;
            json["sample_bits"] = filter.Datapath.SampleBits;
            AddFidelity(json, digital);
            json["noise_lsb"] = digital.Noise.Lsb;
            json["noise_basis"] = digital.Noise.Basis;
            json["error_bound_lsb"] = filter.Proof.ErrorBoundLsb;
            json["snr_db"] = double.IsFinite(digital.Noise.SnrDb) ? digital.Noise.SnrDb : null;
            json["peak_gain"] = filter.Proof.PeakGain;
            json["multiplies"] = digital.Multiplies;
            json["state_bits"] = (target.Core as PipelinedCore)?.StateBits ?? digital.StateBits;
            json["predicted_noise_lsb"] = filter.Proof.NoiseLsb;
            json["limit_cycle_lsb"] = filter.Proof.LimitCycleLsb;
            json["output_step"] = filter.Datapath.OutputStep;
            json["safe_gain_db"] = digital.SafeGainDb;
            json["section_structures"] = Texts(filter.Structure.Sections);
            json["cost_unit"] = filter.Options.Costs.Unit;
            json["estimated_cost"] = filter.Candidates[0].Cost;
            json["candidates"] = new JsonArray([.. filter.Candidates.Select(Describe)]);
            json["values"] = new JsonArray([
                .. digital.Values.Select(value => new JsonObject
                {
                    ["name"] = value.Name,
                    ["bits"] = value.Proved.Bits,
                    ["proved"] = new JsonArray((long)value.Proved.Min, (long)value.Proved.Max),
                    ["reached"] = new JsonArray((long)value.Seen.Min, (long)value.Seen.Max),
                }),
            ]);
            DesignJson.AddCoefficients(json, filter.Quantised);
        }

        if (report.Filter is IrrationalFilter irrational)
        {
            IrrationalJson.AddTarget(json, irrational, target);
        }

        if (target.Estimate is var (estimate, isCycles))
        {
            json[$"estimated_{Footprint.Noun(isCycles)}_per_sample"] = estimate;
        }

        if (target.Footprint is { PerSample: { } count } timed)
        {
            json[$"{Footprint.Noun(timed.IsCycles)}_per_sample"] = count;
        }

        if (target.Footprint is { FlashBytes: { } flash } sized)
        {
            (json["flash_bytes"], json["ram_bytes"], json["state_bytes"], json["stack_bytes"]) = (
                flash,
                sized.RamBytes,
                sized.StateBytes,
                sized.StackBytes
            );
        }

        if (target.Core is { } core)
        {
            (json["architecture"], json["latency_clocks"], json["clocks_per_sample"]) = (
                core.Key,
                core.Latency,
                core.Interval
            );
            AddCells(json, "estimated_", target.EstimatedArea!.Value);
            json["estimated_fmax_mhz"] = core.Costs.Device is null ? null : Math.Round(core.FastestHz / 1e6);
        }

        if (target.Core?.Utilisation?.PackedCells is { } estimatedCells)
        {
            json["estimated_logic_cells"] = estimatedCells;
        }

        if (target.LogicCells is { } cells)
        {
            json["logic_cells"] = cells;
        }

        if (target.Synthesis is { } synthesis)
        {
            json["synthesised_file"] = $"{target.Target.Name}/{synthesis.File}";
            AddCells(json, "", synthesis.Cells);
        }

        if (target.FastestHz is { } hertz)
        {
            json["fmax_mhz"] = Math.Round(hertz / 1e6, 2);
        }

        if (target.Circuit is { Netlist: var netlist } circuit)
        {
            json["order"] = circuit.Design.Prototype.Characteristic.Order;
            json["source_ohm"] = netlist.SourceOhms;
            json["load_ohm"] = double.IsFinite(netlist.LoadOhms) ? netlist.LoadOhms : null;
            json["topology"] = circuit.Options.Topology.ToString().ToLowerInvariant();
            json["flat_gain_db"] = circuit.OffsetDb;
            json["fidelity_db"] = circuit.FidelityDb;
            json["insertion_loss_db"] = circuit.InsertionLossDb.Least;
            json["passband_variation_db"] = circuit.InsertionLossDb.Most - circuit.InsertionLossDb.Least;
            json["return_loss_db"] = circuit.ReturnLossDb;
            json["design"] = DesignJson.Analog((PrototypeFilter)report.Filter, circuit.Design);
            if (circuit.Yield is { } yield)
            {
                (json["yield"], json["trials"], json["part_tolerance"]) = (yield.Share, yield.Trials, yield.Tolerance);
            }

            json["elements"] = new JsonArray([
                .. netlist.Elements.Zip(circuit.Sensitivities, (element, sensitivity) =>
                    Describe(netlist, element, sensitivity)
                ),
            ]);
        }

        return json;
    }

    private static void AddFidelity(JsonObject json, DigitalFigures digital)
    {
        Deviation passband = digital.Filter.PassbandError;
        json["fidelity_db"] = digital.Filter.Fidelity.Db;
        json["fidelity_limit_db"] = digital.Filter.Options.Fidelity.Db;
        json["passband_error_db"] = passband.Db;
        json["passband_error_deg"] = passband.Degrees;
        if (digital.HasOwnDesign)
        {
            JsonObject reference = [];
            DesignJson.AddCoefficients(reference, digital.Filter.Design.Coefficients);
            json["reference"] = reference;
        }
    }

    private static void AddCells(JsonObject json, string prefix, Resources cells) =>
        (json[$"{prefix}luts"], json[$"{prefix}flip_flops"], json[$"{prefix}dsp_blocks"], json[$"{prefix}ram_blocks"]) =
            ((long)cells.Luts, (long)cells.FlipFlops, cells.DspBlocks, cells.RamBlocks);

    private static JsonObject Describe(Check check)
    {
        var json = new JsonObject
        {
            ["name"] = check.Name,
            ["status"] = check.StatusText,
            ["detail"] = check.Detail,
        };
        if (check.Basis is { } basis)
        {
            json["basis"] = Check.Spelling(basis);
        }

        return json;
    }

    private static JsonObject Describe(Candidate candidate) =>
        new()
        {
            ["structure"] = candidate.Structure,
            ["variation"] = candidate.Variation,
            ["chosen"] = candidate.Loss is null,
            ["cost"] = candidate.Cost,
            ["predicted_noise_lsb"] = candidate.NoiseLsb,
            ["reason"] = candidate.Reason,
        };

    private static JsonObject Describe(Netlist netlist, Element element, Sensitivity sensitivity) =>
        new()
        {
            ["name"] = element.Name,
            ["kind"] = element.Kind.ToString().ToLowerInvariant(),
            ["value"] = element.Value,
            ["arm"] = netlist.Ladder.PlacementOf(element.Arm).ToString().ToLowerInvariant(),
            ["nodes"] = Texts([element.From, element.To]),
            ["loss_ohm"] = element.Ohms,
            ["passband_db_per_percent"] = sensitivity.PassbandDb,
            ["stopband_db_per_percent"] = sensitivity.StopbandDb,
        };

    private static JsonArray Texts(ImmutableArray<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];
}
