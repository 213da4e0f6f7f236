namespace FilterGen.BackEnds.Digital;

/// <summary>How near a datapath comes to a limit of its target.</summary>
/// <param name="Ratio">What it needs, over what it can count on. Up to 1 is safe.</param>
/// <param name="MayWork">Whether it is safe, or so near that only a real tool can tell.</param>
/// <param name="Reason">A clause that says what is wrong if the ratio is over 1.</param>
internal readonly record struct Strain(double Ratio, bool MayWork, string Reason)
{
    // A smaller difference between two ratios is lost in the error of the estimates.
    private const double ClearShare = 0.92;

    public static Strain None => new(0, MayWork: true, "");

    public bool IsSafe => Ratio <= 1;

    /// <summary>The strain of keeping two limits at once.</summary>
    public static Strain Worst(Strain a, Strain b) =>
        (a.Ratio >= b.Ratio ? a : b) with
        {
            MayWork = a.MayWork && b.MayWork,
        };

    /// <summary>Whether it gives a clearly better chance of working than the other.</summary>
    public bool Relieves(Strain other) => IsSafe || (MayWork && (!other.MayWork || Ratio < ClearShare * other.Ratio));

    /// <summary>This strain, with its reason naming the target that has it.</summary>
    public Strain On(string target) => this with { Reason = $"for {target}, {Reason}" };
}
