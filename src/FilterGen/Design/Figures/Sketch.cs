using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Figures;

/// <summary>
/// A design for drawing. Its grid has only the highest and the lowest point in each column of a plot, so that thousands
/// of teeth or ripples keep their outline and take little room.
/// </summary>
internal sealed class Sketch : DirectDesign
{
    private const int Columns = 300;

    private readonly double _peakDb;

    private Sketch(DirectDesign design, ImmutableArray<double> grid)
        : base(design.Coefficients, design.GainDb, grid) => _peakDb = design.FindPeakDb();

    /// <summary>The design itself, if its grid is small already.</summary>
    public static DigitalDesign Of(DigitalDesign design, Mask? mask)
    {
        if (design is not DirectDesign direct || design.Grid.Length <= 4 * Columns)
        {
            return design;
        }

        // The first step of the grid sets the low end of a view, so it stays.
        double[] ends = [.. FrequencyGrid.Spread(Viewport.Whole(design, mask).Hertz, Columns + 1)];
        IEnumerable<double> outline = direct
            .GridLevelsDb.Zip(design.Grid, (db, hertz) => (Db: db, Hertz: hertz))
            .GroupBy(level => Array.BinarySearch(ends, level.Hertz))
            .SelectMany(column => (double[])[column.Min().Hertz, column.Max().Hertz]);
        return new Sketch(direct, [.. outline.Union([design.Grid[0], design.Grid[1], design.Grid[^1]]).Order()]);
    }

    public override double FindPeakDb() => _peakDb;
}
