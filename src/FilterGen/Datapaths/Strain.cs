namespace FilterGen.Datapaths;

/// <summary>How near a datapath comes to the limits of its target, such as a device's size or its fastest clock.</summary>
/// <param name="Ratio">Of what it needs to what there is, for the nearest limit, as estimated.</param>
/// <param name="Reason">A clause that says what is wrong if the ratio is over 1.</param>
internal readonly record struct Strain(double Ratio, string Reason)
{
    // Estimates may be out by this ratio, so what is within it may yet work.
    private const double Doubt = 1.15;

    public static Strain None => new(0, "");

    public bool IsWithinLimits => Ratio <= 1;

    public static Strain Refused(CannotMeetException refusal) => new(double.PositiveInfinity, refusal.Cause);

    /// <summary>Whether a datapath with this strain may work where one with the other is less likely to, or is refused.</summary>
    public bool Relieves(Strain other) =>
        Ratio < other.Ratio && (Ratio <= Doubt || double.IsPositiveInfinity(other.Ratio));

    public bool IsNoWorseThan(Strain other) => IsWithinLimits || Ratio <= other.Ratio;

    /// <summary>The same, said of another target.</summary>
    public Strain On(string target) => this with { Reason = $"for {target}, {Reason}" };
}
