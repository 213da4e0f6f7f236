namespace FilterGen.BackEnds.Digital;

/// <summary>How near a datapath comes to the size of its device, and to the clock that it needs.</summary>
internal readonly record struct Strains(Strain Size, Strain Speed)
{
    public static Strains None => new(Strain.None, Strain.None);

    public Strain Worst => Strain.Worst(Size, Speed);

    /// <summary>
    /// The ratio of size, or 1 for all that fit. It ranks ahead of speed, since a slow core can still be used at a
    /// lower clock.
    /// </summary>
    public double Oversize => Math.Max(Size.Ratio, 1);

    public static Strains Refused(CannotMeetException refusal)
    {
        var endless = new Strain(double.PositiveInfinity, MayWork: false, refusal.Cause);
        return new(endless, endless);
    }

    /// <summary>The strains of a datapath that two targets share.</summary>
    public static Strains Both(Strains a, Strains b) =>
        new(Strain.Worst(a.Size, b.Size), Strain.Worst(a.Speed, b.Speed));

    /// <inheritdoc cref="Strain.On"/>
    public Strains On(string target) => new(Size.On(target), Speed.On(target));
}
