using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Multirate;

/// <summary>
/// Finds the greatest gain of a filter that may have a hundred thousand lobes. Only the lobes that could be the highest
/// are looked at closely.
/// </summary>
internal static class HighestLevel
{
    // A grid has at least eight points on a lobe, so it misses a peak by less than this.
    private const double ReachDb = 0.5;
    private const int Refinements = 12;

    /// <param name="filter">What to search.</param>
    /// <param name="bands">Where to search, in order of their lower ends. They may overlap.</param>
    public static (double Hertz, double Db) In(DirectDesign filter, ImmutableArray<FrequencyRange> bands)
    {
        double LevelAt(double hertz) => filter.At(hertz).MagnitudeDb;

        List<FrequencyRange> apart = Merge(bands);
        double[] lows = [.. apart.Select(band => band.Low)];
        bool IsInside(double hertz)
        {
            int found = Array.BinarySearch(lows, hertz);
            int index = found >= 0 ? found : ~found - 1;
            return index >= 0 && apart[index].Contains(hertz);
        }

        (double Hertz, double Db) best = apart
            .SelectMany(band => (double[])[band.Low, band.High], (_, edge) => (Hertz: edge, Db: LevelAt(edge)))
            .Concat(filter.Grid.Zip(filter.GridLevelsDb, (hertz, db) => (Hertz: hertz, Db: db)))
            .Where(point => IsInside(point.Hertz))
            .MaxBy(point => point.Db);
        return ScalarSearch
            .Peaks(LevelAt, filter.Grid, filter.GridLevelsDb, (_, db) => db > best.Db - ReachDb, Refinements)
            .Where(peak => IsInside(peak.At))
            .Append(best)
            .MaxBy(peak => peak.Item2);
    }

    private static List<FrequencyRange> Merge(ImmutableArray<FrequencyRange> bands)
    {
        List<FrequencyRange> merged = [];
        foreach (FrequencyRange band in bands)
        {
            if (merged is [.., var last] && band.Low <= last.High)
            {
                merged[^1] = last with { High = Math.Max(last.High, band.High) };
            }
            else
            {
                merged.Add(band);
            }
        }

        return merged;
    }
}
