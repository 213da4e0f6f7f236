using System.Numerics;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Ladders;

/// <summary>What simulation shows of a ladder as built.</summary>
internal sealed record LadderAnalysis
{
    /// <summary>How the circuit sits in the mask; null without a mask.</summary>
    public required MaskFit? Fit { get; init; }

    /// <summary>How closely it follows its design; see <see cref="CircuitFidelity"/>.</summary>
    public required double FidelityDb { get; init; }

    /// <summary>The greatest share of any of its limits that the response takes.</summary>
    public required double Usage { get; init; }

    /// <summary>The greatest distance of the passband from the aim of its limits.</summary>
    public required double PassbandDeviationDb { get; init; }

    /// <summary>The least loss in the passband. It counts from 0 dB, so that of unequal ends is included.</summary>
    public required double MinInsertionLossDb { get; init; }

    /// <summary>The greatest loss in the passband, from 0 dB.</summary>
    public required double MaxInsertionLossDb { get; init; }

    /// <summary>The loss that the whole passband shares, beyond that of the ends.</summary>
    public required double SharedLossDb { get; init; }

    /// <summary>How far the shared loss lowers the mask's passband, which is as far as the options allow.</summary>
    public required double MaskShiftDb { get; init; }

    /// <summary>The least return loss in the passband; null where a lossless end reflects everything.</summary>
    public required double? ReturnLossDb { get; init; }

    /// <summary>The sensitivity to each of <see cref="WiredLadder.Parts"/>.</summary>
    public required ImmutableArray<Sensitivity> Sensitivities { get; init; }

    /// <summary>The choices that were made for the user, and warnings of impractical parts.</summary>
    public required ImmutableArray<string> Notes { get; init; }

    public static LadderAnalysis Run(LadderCircuit circuit)
    {
        ResponseLimits limits = circuit.Limits;
        CircuitOptions options = circuit.Options;
        double[] decibels = limits.Decibels(circuit.Model);
        double[] passband = decibels[..limits.PassbandPoints];
        double minLossDb = -passband.Max();
        double sharedLossDb = Math.Max(minLossDb + circuit.OffsetDb, 0);
        double fidelityDb = MeasureFidelity(circuit);
        return new LadderAnalysis
        {
            Fit = circuit.MeasureFit(),
            FidelityDb = fidelityDb,
            Usage = limits.Usage(decibels),
            PassbandDeviationDb = limits.PassbandDeviation(decibels),
            MinInsertionLossDb = minLossDb,
            MaxInsertionLossDb = -passband.Min(),
            SharedLossDb = sharedLossDb,
            MaskShiftDb = Math.Min(sharedLossDb, options.InsertionLossDb),
            ReturnLossDb = options.IsSinglyTerminated ? null : limits.PassbandHertz.Min(circuit.ReturnLossAt),
            Sensitivities = Tolerances.Sensitivities(circuit.Model, limits),
            Notes =
            [
                .. circuit.Plan.Notes,
                .. RetuningNotes(circuit, fidelityDb),
                .. Practicality.Warnings(circuit.Wired, circuit.Design, options),
            ],
        };
    }

    private static double MeasureFidelity(LadderCircuit circuit)
    {
        AnalogDesign design = circuit.Design;
        Complex Designed(double hertz) => design.At(Math.Max(hertz, design.NearDc)).Gain;
        return CircuitFidelity.Decibels(circuit.GainAt, Designed, circuit.Grid, circuit.Options.ShiftsPhase);
    }

    private static IEnumerable<string> RetuningNotes(LadderCircuit circuit, double fidelityDb)
    {
        if (!circuit.Choice.IsRetuned)
        {
            yield break;
        }

        string limit = circuit.Filter.Mask is null ? "tolerance" : "mask";
        string cause =
            circuit.Options.Series is { } series && circuit.ExactValuesHold
                ? $"as no {series.Name} values near it were found that do"
                : "which the synthesised ones would miss";
        yield return $"The values were retuned away from the design to keep the {limit}, {cause}. "
            + $"The fidelity is {CircuitFidelity.Text(fidelityDb)}.";
    }
}
