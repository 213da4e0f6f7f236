namespace FilterGen.Datapaths;

/// <summary>How near a datapath comes to the limits of its target, such as a device's size or its fastest clock.</summary>
/// <param name="Ratio">Of what it needs to what it can count on, for the nearest limit. Up to 1 is safe.</param>
/// <param name="MayWork">Whether it is safe, or so near that only a real tool can tell.</param>
/// <param name="Reason">A clause that says what is wrong if the ratio is over 1.</param>
internal readonly record struct Strain(double Ratio, bool MayWork, string Reason)
{
    // A smaller difference between two ratios is lost in the error of the estimates.
    private const double ClearShare = 0.92;

    public static Strain None => new(0, MayWork: true, "");

    public bool IsSafe => Ratio <= 1;

    public static Strain Refused(CannotMeetException refusal) => new(double.PositiveInfinity, MayWork: false, refusal.Cause);

    /// <summary>Of several limits that must all be kept.</summary>
    public static Strain Worst(IReadOnlyList<Strain> strains) =>
        strains.MaxBy(strain => strain.Ratio) with { MayWork = strains.All(strain => strain.MayWork) };

    /// <summary>Whether it gives a clearly better chance of working than the other.</summary>
    public bool Relieves(Strain other) => IsSafe || (MayWork && (!other.MayWork || Ratio < ClearShare * other.Ratio));

    /// <summary>The same, said of another target.</summary>
    public Strain On(string target) => this with { Reason = $"for {target}, {Reason}" };
}
