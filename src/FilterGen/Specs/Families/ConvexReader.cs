using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>Declares and reads the keys of the convex family.</summary>
internal static class ConvexReader
{
    private const double MinMultiple = 1e-6;
    private const double MaxMultiple = 1e6;

    // The slope is taken at the band edge or beyond it.
    private const double MinSlopeAt = 1;

    // The ends of an interval must differ by this share of the upper one.
    private const double MinRelativeWidth = 1e-7;

    private static readonly KeySet Keys = new();

    private static readonly IntegerKey Convexity = Keys.Add(
        new IntegerKey("convexity", 0, 197)
        {
            Help = "Which derivative of the characteristic psi is never negative. From 0 to 2n - 3 at order n.",
            HintIfWrong = "At order n the most is 2n - 3.",
            DefaultHelp = "2, or 1 below order 3",
        }
    );

    private static readonly ChoiceKey<Goal?> Optimize = Keys.Add(
        new ChoiceKey<Goal?>("optimize", Choices.Of<Goal>())
        {
            Help = "What is made best.",
            DefaultHelp = "slope; energy where there is an over, or a convexity of 0 and no area",
            IsUnrelatedToTargetKey = true,
        }
    );

    private static readonly QuantityKey At = Keys.Add(
        new QuantityKey("at", FamilyEntry.EdgeMultiple, MinMultiple, MaxMultiple)
        {
            Help = "Where the slope or the loss is taken, as a multiple of the band edge.",
            Details = Invariant($"For `slope` it is {MinSlopeAt} or more."),
            Condition = "optimize is slope or loss",
            Default = 1,
        }
    );

    private static readonly QuantitiesKey Over = Keys.Add(
        new QuantitiesKey("over", FamilyEntry.EdgeMultiple, 0, MaxMultiple)
        {
            Help = "Where the energy is taken, as a pair of multiples of the band edge.",
            Details = "Both lie on one side of 1.",
            Condition = "optimize is energy",
            MaxCount = 2,
            Default = [0, 1],
        }
    );

    private static readonly QuantityKey Area = Keys.Add(
        new QuantityKey("area", Unit.Plain, 1e-9, 1e3)
        {
            Help = "The fixed integral of psi over the passband.",
            Details = "At order n the least is 2 / ((n+1)(n+2)), which is `mal`.",
            Condition = "convexity is 0 and optimize is slope or asymptote",
            HintIfMissing =
                "With convexity 0, only a fixed integral of psi over the passband bounds the steepness; " + "try 0.2.",
        }
    );

    /// <summary>The values of <c>optimize</c>.</summary>
    private enum Goal
    {
        Slope,
        Asymptote,
        Loss,
        Energy,
    }

    public static FamilyEntry Entry { get; } =
        new("convex")
        {
            Keys = Keys,
            Read = Read,
            Page = "families.md#convex-filters",
        };

    private static Convex? Read(TableReader table, Problems problems)
    {
        int problemsBefore = problems.Count;
        int? convexity = table.Read(Convexity);
        Goal optimize = table.Read(Optimize) ?? DefaultGoal(table, convexity);
        if (problems.Count > problemsBefore)
        {
            return null;
        }

        bool needsArea = convexity == 0 && optimize is Goal.Slope or Goal.Asymptote;
        table.RejectUnless(At, optimize is Goal.Slope or Goal.Loss);
        table.RejectUnless(Over, optimize == Goal.Energy);
        table.RejectUnless(Area, needsArea);
        double? area = null;
        if (needsArea)
        {
            table.Require(Area);
            area = table.Read(Area);
        }

        ConvexGoal? goal = ReadGoal(table, optimize);
        if (convexity == 0 && goal is ExtremeLoss or ExtremeEnergy { High: > 1 })
        {
            table.Reject(
                goal is ExtremeLoss ? Optimize : Over,
                "with convexity 0 this goal has no optimum. "
                    + "Use slope or asymptote with an area, energy inside the passband, or a convexity of 1 or more."
            );
        }

        return goal is null ? null : new Convex(convexity, goal, area);
    }

    /// <summary>The key with which a family's goal reaches past the band edge; null if it does not.</summary>
    public static Key? KeyReachingIntoStopband(Family family) =>
        family switch
        {
            Convex { Goal: GreatestSlope { At: > 1 } } => At,
            Convex { Goal: ExtremeEnergy { High: > 1 } } => Over,
            _ => null,
        };

    private static Goal DefaultGoal(TableReader table, int? convexity) =>
        table.Has(Over) || (convexity == 0 && !table.Has(Area)) ? Goal.Energy : Goal.Slope;

    private static ConvexGoal? ReadGoal(TableReader table, Goal optimize) =>
        optimize switch
        {
            Goal.Slope => new GreatestSlope(table.ReadOrDefault(At with { Min = MinSlopeAt })),
            Goal.Asymptote => new GreatestAsymptote(),
            Goal.Loss => new ExtremeLoss(table.ReadOrDefault(At)),
            Goal.Energy => ReadEnergy(table),
        };

    private static ExtremeEnergy? ReadEnergy(TableReader table)
    {
        if (table.ReadOrDefault(Over) is [double low, double high])
        {
            bool isRising = high >= MinMultiple && low < high * (1 - MinRelativeWidth);
            bool isInOneBand = high <= 1 || low >= 1;
            if (isRising && isInOneBand)
            {
                return new ExtremeEnergy(low, high);
            }
        }

        table.Reject(
            Over,
            "this must be a rising pair that lies from 0 to 1, in the passband, or from 1 up, "
                + "in the stopband. Write it like [0, 0.8] or [1, 2]."
        );
        return null;
    }
}
