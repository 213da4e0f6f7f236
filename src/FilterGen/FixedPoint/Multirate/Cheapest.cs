namespace FilterGen.FixedPoint.Multirate;

/// <summary>Picks among some ways to build something, of which a target may refuse any.</summary>
internal static class Cheapest
{
    // A later way must save this share of the cost, since the earlier ones are the shorter or the more accurate.
    private const double MinSaving = 0.005;

    /// <summary>
    /// The way that costs least, with what it builds. If all are refused, it throws the first refusal.
    /// </summary>
    /// <param name="ways">In order of preference.</param>
    /// <param name="build">Builds one, or refuses it.</param>
    /// <param name="costOf">The cost of what was built.</param>
    /// <param name="ifNone">The refusal where there is no way at all.</param>
    public static (TWay Way, TBuilt Built) Of<TWay, TBuilt>(
        IEnumerable<TWay> ways,
        Func<TWay, TBuilt> build,
        Func<TBuilt, double> costOf,
        Func<CannotMeetException>? ifNone = null
    )
    {
        List<(TWay Way, TBuilt Built)> found = [];
        CannotMeetException? firstRefusal = null;
        foreach (TWay way in ways)
        {
            try
            {
                found.Add((way, build(way)));
            }
            catch (CannotMeetException refusal)
            {
                firstRefusal ??= refusal;
            }
        }

        return found.Count > 0
            ? found.Aggregate((best, next) => costOf(next.Built) < (1 - MinSaving) * costOf(best.Built) ? next : best)
            : throw firstRefusal ?? ifNone!();
    }
}
