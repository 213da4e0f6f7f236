using FilterGen.Numerics;

namespace FilterGen.Design.Masks;

/// <summary>Limits on a filter's gain that vary with frequency in a way that no <see cref="Mask"/> can state.</summary>
/// <param name="Name">What they are, to follow "inside" in a message, such as "the bands' limits".</param>
/// <param name="At">The limits at a frequency, with the filter's gain in them. An edge has the tighter.</param>
/// <param name="Edges">The frequencies at which they jump.</param>
internal sealed record GainEnvelope(string Name, Func<double, LevelLimits> At, ImmutableArray<double> Edges)
{
    // Stands for the endless margin at a null, which a search for a peak could not work with.
    private const double MaxMarginDb = 1000;

    /// <summary>The least distance from a response to the limits; negative where it breaks them.</summary>
    /// <param name="magnitudeDb">The response.</param>
    /// <param name="grid">Frequencies that show all its ripples.</param>
    public double MeasureMarginDb(Func<double, double> magnitudeDb, IEnumerable<double> grid)
    {
        double Excess(double hertz) => -Math.Clamp(At(hertz).MarginDb(magnitudeDb(hertz)), -MaxMarginDb, MaxMarginDb);

        return -ScalarSearch.Maximum(Excess, [.. grid.Union(Edges).Order()]);
    }

    /// <summary>A margin as a phrase, such as "0.02 dB inside the bands' limits".</summary>
    public string Describe(double marginDb) =>
        $"{Quantity.Rounded(Math.Abs(marginDb), 3)} dB {(marginDb < 0 ? "outside" : "inside")} {Name}";
}
