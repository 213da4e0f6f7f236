using FilterGen.Circuits.Parts;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Ladders;

/// <summary>A ladder, examined at frequencies made from its own poles and nulls.</summary>
/// <param name="Ladder">Its parts.</param>
/// <param name="Grid">Those frequencies.</param>
/// <param name="Usage">The greatest share of any limit that it takes there.</param>
/// <param name="Holds">Whether it keeps its limits, between those frequencies too.</param>
internal sealed record JudgedLadder(Ladder Ladder, ImmutableArray<double> Grid, double Usage, bool Holds);

/// <summary>
/// Holds a ladder's values to the mask; or without one, to a tolerance around the same ladder with exact values. A
/// search sees only the design's frequencies, so what it finds is judged again here.
/// </summary>
internal sealed class ValueJudge(PrototypeFilter filter, CircuitOptions options, LadderPlan plan, Losses losses)
{
    public CircuitOptions Options => options;

    public AnalogDesign Design => plan.Design;

    public Ladder Exact => plan.Ladder;

    /// <summary>The model of <see cref="Exact"/>, with its losses.</summary>
    public ChainModel Model { get; } = new(plan.Ladder, losses);

    public ResponseLimits LimitsOn(ImmutableArray<double> grid)
    {
        if (filter.Mask is { } mask)
        {
            bool canExceedDesign = options.IsSinglyTerminated || plan.OffsetDb < 0;
            return ResponseLimits.Of(mask, Design, grid, plan.OffsetDb, canExceedDesign, options.InsertionLossDb);
        }

        double toleranceDb = options.ToleranceDb ?? CircuitOptions.DefaultToleranceDb;
        return ResponseLimits.Following(
            hertz => Decibels(Model, hertz),
            filter,
            Design,
            grid,
            plan.OffsetDb,
            toleranceDb,
            withStopband: true
        );
    }

    public JudgedLadder Judge(Ladder ladder)
    {
        ImmutableArray<double> grid = options.IsIdeal ? Design.Grid : Resonances.Grid(ladder, Design);
        var model = new ChainModel(ladder, losses);
        double usage = LimitsOn(grid).Usage(model);
        return new(ladder, grid, usage, usage <= 1 && MeetsMask(model, grid));
    }

    /// <summary>The share of a batch that would keep some limits.</summary>
    public double EstimateYield(Ladder ladder, ResponseLimits limits, double tolerance, int trials) =>
        Tolerances.MonteCarlo(new ChainModel(ladder, losses), limits, tolerance, trials).Share;

    private bool MeetsMask(ChainModel model, ImmutableArray<double> grid)
    {
        if (filter.Mask is not { } mask)
        {
            return true;
        }

        MaskFit fit = mask.Measure(hertz => Decibels(model, hertz) - plan.OffsetDb, grid);
        return fit.Excusing(options.InsertionLossDb).IsMet;
    }

    private double Decibels(ChainModel model, double hertz) =>
        model.Decibels(Math.Max(hertz, Design.NearDc), model.Values.AsSpan());
}
