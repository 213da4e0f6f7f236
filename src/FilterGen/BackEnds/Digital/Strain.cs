namespace FilterGen.BackEnds.Digital;

/// <summary>How near a datapath comes to a limit of its target.</summary>
/// <param name="Ratio">Of what it needs to what it can count on. Up to 1 is safe.</param>
/// <param name="MayWork">Whether it is safe, or so near that only a real tool can tell.</param>
/// <param name="Reason">A clause that says what is wrong if the ratio is over 1.</param>
internal readonly record struct Strain(double Ratio, bool MayWork, string Reason)
{
    // A smaller difference between two ratios is lost in the error of the estimates.
    private const double ClearShare = 0.92;

    public static Strain None => new(0, MayWork: true, "");

    public bool IsSafe => Ratio <= 1;

    /// <summary>Of two limits that must both be kept.</summary>
    public static Strain Worst(Strain a, Strain b) =>
        (a.Ratio >= b.Ratio ? a : b) with
        {
            MayWork = a.MayWork && b.MayWork,
        };

    /// <summary>Whether it gives a clearly better chance of working than the other.</summary>
    public bool Relieves(Strain other) => IsSafe || (MayWork && (!other.MayWork || Ratio < ClearShare * other.Ratio));

    /// <summary>The same, said of another target.</summary>
    public Strain On(string target) => this with { Reason = $"for {target}, {Reason}" };
}

/// <summary>How near a datapath comes to the size of its device, and to the clock that it needs.</summary>
internal readonly record struct Strains(Strain Size, Strain Speed)
{
    public static Strains None => new(Strain.None, Strain.None);

    public Strain Worst => Strain.Worst(Size, Speed);

    /// <summary>
    /// Ranks ahead of speed, since a slow core can still be used at a lower clock. It is 1 for all that fit.
    /// </summary>
    public double Oversize => Math.Max(Size.Ratio, 1);

    public static Strains Refused(CannotMeetException refusal)
    {
        var endless = new Strain(double.PositiveInfinity, MayWork: false, refusal.Cause);
        return new(endless, endless);
    }

    /// <summary>Of a datapath that two targets share.</summary>
    public static Strains Both(Strains a, Strains b) =>
        new(Strain.Worst(a.Size, b.Size), Strain.Worst(a.Speed, b.Speed));

    /// <inheritdoc cref="Strain.On"/>
    public Strains On(string target) => new(Size.On(target), Speed.On(target));
}
