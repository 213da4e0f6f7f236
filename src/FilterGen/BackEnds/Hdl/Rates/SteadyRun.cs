using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>Finds by simulation whether a core keeps up. No sample's value changes its timing.</summary>
internal static class SteadyRun
{
    /// <summary>
    /// Offers an input every so many clocks, for round after round of the phases. The core has fallen behind once an
    /// input is still waiting as the next is due. It keeps up once a round ends as an earlier one did: with as many
    /// outputs still to come, and as long after its last output.
    /// </summary>
    public static bool KeepsUp(RateCore core)
    {
        IStreamSimulator simulator = core.Start();
        long round = InputsInARound(core.Chain);
        HashSet<(long Owed, long Idle)> ends = [];
        long outputs = 0;
        long idle = 0;
        for (long inputs = 1; ; inputs++)
        {
            bool isWaiting = true;
            for (int clock = 0; clock < core.Interval; clock++)
            {
                bool gives = simulator.Output is not null;
                bool takes = simulator.IsReady;
                simulator.Clock(isWaiting ? 0 : null, outputReady: true);
                isWaiting &= !takes;
                outputs += gives ? 1 : 0;
                idle = gives ? 0 : idle + 1;
            }

            if (isWaiting)
            {
                return false;
            }

            if (inputs % round == 0 && !ends.Add((core.Chain.CountOutputs(inputs) - outputs, idle)))
            {
                return true;
            }
        }
    }

    /// <summary>The fewest inputs after which every kernel is back at its first phase.</summary>
    private static long InputsInARound(RateChain chain)
    {
        long inputs = 1;
        long samples = 1;
        foreach (RateChange rate in chain.Kernels.Select(kernel => kernel.Rate.Reduced))
        {
            long repeats = rate.Down / MathNet.Numerics.Euclid.GreatestCommonDivisor(samples, rate.Down);
            inputs *= repeats;
            samples = samples * repeats / rate.Down * rate.Up;
        }

        return inputs;
    }
}
