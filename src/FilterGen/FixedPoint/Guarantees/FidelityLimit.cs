using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>The least <see cref="Fidelity"/> that a datapath must have.</summary>
/// <param name="Db">Null where any filter that keeps the response guarantee will do.</param>
/// <param name="IsHard">Whether the user wrote it. The default gives way where a target cannot reach it.</param>
internal readonly record struct FidelityLimit(double? Db, bool IsHard)
{
    public const string Key = "fidelity";

    /// <summary>The value of the key that sets no limit.</summary>
    public const string MaskWord = "mask";

    public const double MinDb = 20;
    public const double DefaultDb = 60;
    public const double MaxDb = 140;

    public static FidelityLimit Default => new(DefaultDb, IsHard: false);

    public static FidelityLimit None => new(null, IsHard: true);

    /// <summary>The line of a target's table that asks for it.</summary>
    public string Setting => Db is { } db ? Invariant($"{Key} = {db}") : $"{Key} = \"{MaskWord}\"";

    public static CannotMeetException Refusal(Fidelity reached) =>
        new(Key, $"its fidelity is only {reached}", remedy: "");

    /// <summary>The most that the complex gain may differ from the design's; null for no limit.</summary>
    public double? MaxError(DigitalDesign design) =>
        Db is { } db ? design.FindPeakGain() * Math.Pow(10, -db / 20) : null;

    public bool IsMetBy(Fidelity reached) => Db is not { } db || reached.Db >= db;

    public override string ToString() => Db is { } db ? Invariant($"at least {db}") : "no limit";
}
