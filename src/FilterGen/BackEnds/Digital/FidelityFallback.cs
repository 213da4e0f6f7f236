using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.Digital;

/// <summary>
/// Looks for the highest fidelity that a target can have, where the wanted one is refused or is not safe.
/// </summary>
/// <param name="wanted">The attempt at the wanted fidelity.</param>
/// <param name="search">Makes an attempt at another.</param>
internal sealed class FidelityFallback(DatapathAttempt wanted, Func<FidelityLimit, DatapathAttempt> search)
{
    private const double StepDb = 5;

    // Estimates of speed that differ by less than this ratio count as equal.
    private const double EqualSpeeds = 1.03;

    private readonly Dictionary<double, DatapathAttempt> _tried = [];
    private readonly Lazy<DatapathAttempt> _cheapest = new(() => search(FidelityLimit.None));

    private double WantedDb => wanted.Limit.Db!.Value;

    /// <summary>For a limit that the user wrote: the highest that is not refused.</summary>
    public DatapathAttempt HighestBuilt()
    {
        // Where even the cheapest filter is refused, that refusal names the limit that binds.
        _cheapest.Value.Require();
        DatapathAttempt lowest = At(FidelityLimit.MinDb);
        return lowest.Built is null ? _cheapest.Value : Bisect(lowest, WantedDb, attempt => attempt.Built is not null);
    }

    /// <summary>
    /// For the default: the highest that is safe, or else the likeliest to work. Also why the wanted one is not.
    /// </summary>
    public (DatapathAttempt Best, Strain Obstacle) HighestSafe()
    {
        if (wanted.Built is null)
        {
            _cheapest.Value.Require();
        }

        // A clock that no fidelity reaches is no reason to give any up, but the device's size still is.
        bool isClockInReach = _cheapest.Value.Strains.Speed.MayWork || At(FidelityLimit.MinDb).Strains.Speed.IsSafe;
        Strain StrainOf(DatapathAttempt attempt) => isClockInReach ? attempt.Strains.Worst : attempt.Strains.Size;

        Strain obstacle = StrainOf(wanted);
        bool LowerMayHelp() => StrainOf(_cheapest.Value).Relieves(obstacle) || StrainOf(At(FidelityLimit.MinDb)).IsSafe;

        bool givesWay = wanted.Built is null || (!obstacle.IsSafe && LowerMayHelp());
        return (givesWay ? Descend(StrainOf) : wanted, obstacle);
    }

    /// <summary>
    /// Lowers the limit until the datapath is safe. The search is local, so a lower limit does not always give a
    /// better core, and each step is tried.
    /// </summary>
    private DatapathAttempt Descend(Func<DatapathAttempt, Strain> strainOf)
    {
        List<DatapathAttempt> unsafeOnes = [wanted];
        for (double db = WantedDb - StepDb; db >= FidelityLimit.MinDb; db -= StepDb)
        {
            if (strainOf(At(db)).IsSafe)
            {
                return Bisect(At(db), db + StepDb, attempt => strainOf(attempt).IsSafe);
            }

            unsafeOnes.Add(At(db));
        }

        if (strainOf(_cheapest.Value).IsSafe)
        {
            return _cheapest.Value;
        }

        // None is safe. Of those that fit and are about as fast as the best, take the highest fidelity.
        DatapathAttempt likeliest = unsafeOnes
            .Prepend(_cheapest.Value)
            .MinBy(attempt => (attempt.Strains.Oversize, strainOf(attempt).Ratio))!;
        double nearEnough = EqualSpeeds * strainOf(likeliest).Ratio;
        return unsafeOnes.Find(attempt => attempt.Strains.Size.IsSafe && strainOf(attempt).Ratio <= nearEnough)
            ?? likeliest;
    }

    /// <summary>
    /// The highest limit in whole decibels that is accepted, between one that is and one that is not.
    /// </summary>
    private DatapathAttempt Bisect(DatapathAttempt accepted, double rejectedDb, Func<DatapathAttempt, bool> accepts)
    {
        while (rejectedDb - accepted.Limit.Db > 1)
        {
            double middle = Math.Ceiling((accepted.Limit.Db!.Value + Math.Ceiling(rejectedDb) - 1) / 2);
            if (accepts(At(middle)))
            {
                accepted = At(middle);
            }
            else
            {
                rejectedDb = middle;
            }
        }

        return accepted;
    }

    private DatapathAttempt At(double db)
    {
        if (!_tried.TryGetValue(db, out DatapathAttempt? attempt))
        {
            // The limit is hard, as if the user had written it, so that writing it gives the same datapath.
            attempt = search(new(db, IsHard: true));
            _tried[db] = attempt;
        }

        return attempt;
    }
}
