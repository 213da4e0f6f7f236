using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Reports.Designs;

/// <summary>The JSON of the designs of a low-pass prototype.</summary>
internal static class PrototypeJson
{
    // A value whose natural logarithm is smaller than this lies comfortably inside a double's range.
    private const double MaxLog = 600;

    /// <summary>The value of the key <c>digital</c>.</summary>
    public static JsonObject Digital(PrototypeFilter filter, BilinearDesign design)
    {
        JsonObject json = OrderAndCorners(filter, design);
        json["sample_rate"] = design.SampleRate;
        DesignJson.AddCoefficients(json, design.Coefficients);
        AddCharacteristic(json, filter, design);
        return json;
    }

    /// <summary>The value of the key <c>analog</c>.</summary>
    public static JsonObject Analog(PrototypeFilter filter, AnalogDesign design)
    {
        JsonObject json = OrderAndCorners(filter, design);
        AddRoots(json, design);
        return json;
    }

    /// <summary>Adds <c>scale</c>, <c>zeros</c>, <c>poles</c> and <c>gain</c>.</summary>
    public static void AddRoots(JsonObject json, PoleZeroDesign design)
    {
        // A gain beyond a double, as in a narrow band of high order, is moved into the scale.
        bool movesGain = Math.Abs(design.LogGain) > MaxLog && design.ZerosAtInfinity != 0;
        double logStretch = movesGain ? design.LogGain / design.ZerosAtInfinity : 0;
        double stretch = Math.Exp(logStretch);

        json["scale"] = Math.Tau * design.ScaleHz * stretch;
        json["zeros"] = ScaledRoots(design.Zeros, stretch);
        json["poles"] = ScaledRoots(design.Poles, stretch);
        json["gain"] = IrrationalJson.Finite(Math.Exp(design.LogGain - (design.ZerosAtInfinity * logStretch)));
    }

    /// <summary>Adds the characteristic function, and the optimum that it reaches if its family has a goal.</summary>
    public static void AddCharacteristic(JsonObject json, PrototypeFilter filter, IPrototypeDesign design)
    {
        Characteristic characteristic = design.Prototype.Characteristic;
        (ImmutableArray<double> numerator, ImmutableArray<double> denominator) = characteristic.Coefficients();
        if (denominator.Length == 1)
        {
            json["characteristic"] = DesignJson.Numbers(numerator);
        }
        else if (!denominator.IsEmpty)
        {
            json["characteristic_ratio"] = new JsonObject
            {
                ["numerator"] = DesignJson.Numbers(numerator),
                ["denominator"] = DesignJson.Numbers(denominator),
            };
        }

        if (characteristic is FactoredCharacteristic factored)
        {
            json["characteristic_roots"] = new JsonArray([
                .. Roots.Squared(factored.FindReflectionZeros()).Select(root => Pair(root.Real, root.Imaginary)),
            ]);
        }

        if (filter.Family.OptimumOf(characteristic) is { } optimum)
        {
            json["goal"] = optimum.Goal;
            json["optimum"] = Math.Abs(optimum.LogValue) < MaxLog ? Math.Exp(optimum.LogValue) : null;
        }
    }

    private static JsonObject OrderAndCorners(PrototypeFilter filter, IPrototypeDesign design)
    {
        var json = new JsonObject
        {
            ["order"] = design.Prototype.Characteristic.Order,
            ["cutoff_hz"] = DesignJson.Numbers(design.EdgesAt(LossLevels.HalfPower)),
        };
        if (filter.Family.CrossoverLevel is { } crossover)
        {
            json["crossover_hz"] = DesignJson.Numbers(design.EdgesAt(crossover));
        }

        if (PrototypeText.PassbandLevel(filter, design) is { } level)
        {
            json["passband_hz"] = DesignJson.Numbers(design.EdgesAt(level));
            json["ripple_db"] = LossLevels.ToDecibels(level);
        }

        if (design.NullsHz is { IsEmpty: false } nulls)
        {
            json["nulls_hz"] = DesignJson.Numbers(nulls);
        }

        DesignJson.AddMaskFit(json, filter.Fit(design));
        return json;
    }

    private static JsonArray ScaledRoots(ImmutableArray<Complex> roots, double unit) =>
        [.. Roots.WithConjugates(roots).Select(root => Pair(root.Real / unit, root.Imaginary / unit))];

    private static JsonArray Pair(double real, double imaginary) => DesignJson.Numbers([real, imaginary]);
}
