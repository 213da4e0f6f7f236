namespace FilterGen.Circuits.Parts;

/// <summary>How many of a batch of circuits meet their limits.</summary>
internal sealed record Yield(double Tolerance, int Trials, int Passes)
{
    public double Share => (double)Passes / Trials;
}

/// <summary>
/// What one part's being 1% off does, in dB: the most anywhere in the passband, and at the stopband's tightest point.
/// </summary>
internal sealed record Sensitivity(double PassbandDb, double StopbandDb);

/// <summary>What the errors of a circuit's parts do to its response.</summary>
internal static class Tolerances
{
    private const int Seed = 60063;

    // Each batch has its own random numbers, so the result is the same on any number of cores.
    private const int BatchSize = 500;

    // The relative change of a value for a finite difference.
    private const double Change = 1e-7;

    /// <summary>
    /// Each part is independent and uniform within the tolerance, which is harsher than a bell curve.
    /// </summary>
    public static Yield MonteCarlo(ICircuitModel model, ResponseLimits limits, double tolerance, int trials)
    {
        int CountPasses(int batch)
        {
            var random = new Random(new Random(Seed + batch).Next());
            int size = Math.Min(BatchSize, trials - (batch * BatchSize));
            int passes = 0;
            for (int trial = 0; trial < size; trial++)
            {
                double[] values = Draw(model.Values, tolerance, random);
                if (limits.Usage(limits.Decibels(model, values)) <= 1)
                {
                    passes++;
                }
            }

            return passes;
        }

        int batches = (trials + BatchSize - 1) / BatchSize;
        return new Yield(tolerance, trials, ParallelEnumerable.Range(0, batches).Sum(CountPasses));
    }

    /// <summary>The sensitivity to each of a model's values.</summary>
    public static ImmutableArray<Sensitivity> Sensitivities(ICircuitModel model, ResponseLimits limits)
    {
        double[] nominal = limits.Decibels(model);
        int tightest = limits.TightestStopbandPoint(nominal);
        Sensitivity To(double value, int part)
        {
            double[] moved = limits.Decibels(model, model.Values.SetItem(part, value * (1 + Change)).AsSpan());
            double[] dbPerPercent = [.. moved.Zip(nominal, (after, before) => Math.Abs(after - before) / Change / 100)];
            return new Sensitivity(
                PassbandDb: dbPerPercent.Take(limits.PassbandPoints).Max(),
                StopbandDb: double.IsFinite(dbPerPercent[tightest]) ? dbPerPercent[tightest] : 0
            );
        }

        return [.. model.Values.Select(To)];
    }

    private static double[] Draw(ImmutableArray<double> nominal, double tolerance, Random random)
    {
        double[] values = new double[nominal.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double error = tolerance * ((2 * random.NextDouble()) - 1);
            values[i] = nominal[i] * (1 + error);
        }

        return values;
    }
}
