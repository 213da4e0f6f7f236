using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>Judges and words the guarantees that are the same at one sample rate and at several.</summary>
internal static class Verdicts
{
    public static Check Response(ResponseGuarantee response) =>
        Check.Guarantee("response", response.Holds, Basis.Tested, $" at every crest and band edge: {response.Detail}");

    /// <param name="noise">The figure to judge.</param>
    /// <param name="limitLsb">The specification's limit.</param>
    /// <param name="predictedLsb">What the proof predicts.</param>
    /// <param name="boundLsb">The proved bound on every single error, which the rms error cannot exceed.</param>
    public static Check Noise(NoiseFigures noise, double limitLsb, double predictedLsb, double boundLsb)
    {
        Basis measured = noise.IsPredicted ? Basis.Predicted : Basis.Tested;
        string level = $"{Quantity.Rounded(noise.Lsb, 3)} LSB rms";
        string allowed = $"at most {Quantity.Rounded(limitLsb)}";
        string detail = noise.IsPredicted
            ? $": {level} ({allowed}); that is a prediction, since {noise.Obstacle}"
            : $": {level} (predicted {Quantity.Rounded(predictedLsb, 3)}, {allowed})";
        return Check.Guarantee("noise", noise.Lsb <= limitLsb, boundLsb <= limitLsb ? Basis.Proved : measured, detail);
    }

    /// <param name="proved">The range of each value.</param>
    /// <param name="seen">The range that each took in the tests.</param>
    /// <param name="evidence">The detail of a pass.</param>
    public static Check Overflow(IEnumerable<ValueRange> proved, ImmutableArray<ValueRange> seen, string evidence)
    {
        int escapes = proved.Zip(seen, (range, taken) => taken.Intersect(range) != taken).Count(escaped => escaped);
        string detail =
            escapes == 0 ? evidence : $", but the tests took {Quantity.Count(escapes, "value")} out of range";
        return Check.Guarantee("overflow", escapes == 0, Basis.Proved, detail);
    }

    public static Check ErrorBound(double boundLsb, double worstLsb, string worstInput)
    {
        string seen = Quantity.Rounded(worstLsb, 3);
        string detail = $" at most {Quantity.Exact(boundLsb)} LSB; the worst seen is {seen} ({worstInput})";
        return Check.Guarantee("error-bound", worstLsb <= boundLsb, Basis.Proved, detail);
    }

    /// <summary>The range that each value took over several runs.</summary>
    public static ImmutableArray<ValueRange> Union(IEnumerable<ImmutableArray<ValueRange>> runs) =>
        runs.Aggregate((some, others) => [.. some.Zip(others, (a, b) => a.Union(b))]);
}
