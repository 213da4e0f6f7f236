namespace FilterGen.Design.Masks;

/// <summary>A stretch of frequencies in hertz; <paramref name="High"/> may be infinite.</summary>
internal readonly record struct FrequencyRange(double Low, double High)
{
    public bool Contains(double hertz) => hertz >= Low && hertz <= High;

    /// <summary>The points of a grid that lie in this range, and its ends as far as the grid reaches.</summary>
    public double[] PointsOf(ImmutableArray<double> grid)
    {
        // A lambda cannot capture the struct itself.
        (double low, double high) = this;
        IEnumerable<double> inside = grid.Where(f => f > low && f < high);
        return high <= grid[^1] ? [low, .. inside, high] : [low, .. inside];
    }
}
