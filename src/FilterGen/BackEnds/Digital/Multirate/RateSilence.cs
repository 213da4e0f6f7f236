using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// The check that a chain with changes of rate falls silent. Each kernel settles to zero once its input has, so the
/// whole does. A PDM stream has no zero, and idles at 1, -1, 1, -1, which is a full-scale tone at half its rate.
/// </summary>
internal static class RateSilence
{
    private const string Name = "silence";

    // Silence counts as tested only if the output had to be settled for so many samples.
    private const int MinSilentSamples = 16;

    /// <param name="datapath">The chain.</param>
    /// <param name="run">A worst case, followed by silence.</param>
    /// <param name="settlingLength">The inputs after which no trace of the worst case may be left.</param>
    public static Check Run(MultirateDatapath datapath, RateRun run, long settlingLength)
    {
        RateChain chain = datapath.Chain;
        bool endsInZeros = !chain.IsPdm || StopsIdling(chain.Kernels[0]);
        if (endsInZeros && chain.Kernels.Index().FirstOrDefault(step => !step.Item.SettlesToZero) is (int k, not null))
        {
            return Check.That(
                Name,
                false,
                Invariant($"step {k + 1} may err by a whole step, so silence is not proved")
            );
        }

        double level = endsInZeros ? 0 : FindIdleLevel(datapath);
        string settled = level == 0 ? "0" : Invariant($"within {level} LSB of 0");
        string cause = chain.IsPdm ? "a worst-case input turns to the idle pattern 1010" : "a worst-case input stops";
        int loudInputs = CountLoudInputs(chain, run.Input.Samples);
        int loudOutputs = Array.FindLastIndex(run.Outputs, output => Math.Abs((double)output) > level) + 1;
        long deadline = chain.CountOutputs(loudInputs + settlingLength);
        if (loudOutputs > deadline)
        {
            string fault = $", but the output does not settle to {settled} after {cause}";
            return Check.Guarantee(Name, holds: false, Basis.Proved, fault);
        }

        string settling = Quantity.Count(Math.Max(loudOutputs - chain.CountOutputs(loudInputs), 0), "output sample");
        string detail =
            run.Outputs.Length - deadline >= MinSilentSamples
                ? $"; the output is {settled} from {settling} after {cause}"
                : $": the output settles to {settled} after {cause}; the filter rings too long to test it as well";
        return Check.Guarantee(Name, holds: true, Basis.Proved, detail);
    }

    /// <summary>A kernel without feedback rounds an exact sum, so a tone under half its LSB gives zeros.</summary>
    private static bool StopsIdling(RateKernel first)
    {
        var linear = new Equivalent([first.Linear]);
        double halfLsb = Math.ScaleB(0.5, first.Input.FractionBits - first.Output.FractionBits);
        return first is PolyphaseKernel or CicKernel && FindIdleGain(linear) < 0.999 * halfLsb;
    }

    /// <summary>The most that the linear filter's tone and the error add up to, in whole LSB.</summary>
    private static double FindIdleLevel(MultirateDatapath datapath)
    {
        double toneLsb = Math.ScaleB(FindIdleGain(datapath.Quantised), -datapath.Chain.Input.FractionBits);
        return Math.Min(Math.Floor(toneLsb + datapath.Proof.ErrorBoundLsb), datapath.Chain.OutputRange.Magnitude);
    }

    /// <summary>Stuffed zeros give the idle tone L images, whose gains may add up.</summary>
    private static double FindIdleGain(Equivalent filter) =>
        Enumerable.Range(0, filter.Rate.Up).Sum(image => filter.At((image + 0.5) * filter.InputRate).Gain.Magnitude);

    /// <summary>The inputs ahead of the last run of zeros, or of alternating bits.</summary>
    private static int CountLoudInputs(RateChain chain, ImmutableArray<int> inputs)
    {
        int count = inputs.Length;
        bool IsQuiet(int n) => chain.IsPdm ? n == inputs.Length - 1 || inputs[n] != inputs[n + 1] : inputs[n] == 0;
        while (count > 0 && IsQuiet(count - 1))
        {
            count--;
        }

        return count;
    }
}
