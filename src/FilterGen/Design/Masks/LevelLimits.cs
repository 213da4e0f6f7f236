namespace FilterGen.Design.Masks;

/// <summary>The gains that are allowed at one frequency, in dB.</summary>
/// <param name="MinDb">Null outside a passband, where any lower gain will do.</param>
/// <param name="MaxDb">The upper limit.</param>
internal readonly record struct LevelLimits(double? MinDb, double MaxDb)
{
    /// <summary>The distance from a gain to the nearer limit; negative outside them.</summary>
    public double MarginDb(double db) => MinDb is { } minDb ? Math.Min(MaxDb - db, db - minDb) : MaxDb - db;

    /// <summary>The gains that keep both these limits and others.</summary>
    public LevelLimits Intersect(LevelLimits other) =>
        new(MinDb is { } minDb ? Math.Max(minDb, other.MinDb ?? minDb) : other.MinDb, Math.Min(MaxDb, other.MaxDb));
}
