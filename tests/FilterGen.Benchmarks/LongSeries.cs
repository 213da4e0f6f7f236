using System.Diagnostics;

namespace FilterGen.Benchmarks;

/// <summary>How the time for a series' weights grows with their count.</summary>
internal static class LongSeries
{
    public static void Measure(Bench bench)
    {
        // 1 km of twisted pair at 20 MHz.
        PowerSeries propagation = PowerSeries.Exp(
            -104.5 * PowerSeries.Factor(1.0162, 0.5) * PowerSeries.Factor(1.001, 0.5)
        );
        double Seconds(int count) => Bench.Median(() => Timed(() => propagation.Weights(count)));
        (double tenth, double million, double tenMillion) = (Seconds(100_000), Seconds(1_000_000), Seconds(10_000_000));
        bench.Report("a million weights of exp(-xA)", "s", 10, million);
        bench.Report("the same, over the time for 100,000", "times", 15, million / tenth);
        bench.Report("ten million, over the time for a million", "times", 15, tenMillion / million);

        string spec = bench.Spec(
            "family = 'line'; resistance = 0.17; inductance = 525e-9; conductance = 1e-6; "
                + "capacitance = 52e-12; length = 1000; sample_rate = 20e6; source = 100; load = 100"
        );
        foreach (string quantity in new[] { "propagation", "transfer" })
        {
            bench.Report(
                $"response --impulse 1000000, of a line's {quantity}",
                "s",
                10,
                Bench.Median(() =>
                    Timed(() =>
                        bench.Command("response", spec, "--impulse", "1000000", "--set", $"filter.quantity={quantity}")
                    )
                )
            );
        }
    }

    private static double Timed(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
