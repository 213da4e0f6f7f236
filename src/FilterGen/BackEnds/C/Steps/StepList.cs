using System.Diagnostics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>Chooses the steps that compute each kind of kernel.</summary>
internal static class StepList
{
    private static readonly ImmutableArray<int> GroupSizes = [8, 4, 2, 1];

    /// <summary>The cheapest step for a kernel whose input is samples.</summary>
    public static CStep For(RateKernel kernel, StepContext context) =>
        kernel switch
        {
            PolyphaseKernel fir => ForFir(fir, context),
            CicKernel cic => new CicStep(cic, context),
            AllpassKernel pair => new AllpassStep(pair, context),
            SingleRateKernel filter => new SingleRateStep(filter, context),
            _ => throw new UnreachableException(),
        };

    /// <summary>Each way to compute a kernel whose input is the bytes of a PDM stream.</summary>
    public static IEnumerable<ImmutableArray<CStep>> ForPdm(RateKernel kernel, StepContext context)
    {
        StepContext inner = context with { OutputBits = null };
        yield return [new UnpackStep(inner), For(kernel, context)];

        foreach (int bits in GroupSizes.Where(bits => kernel.Rate.Up == 1 && kernel.Rate.Down % bits == 0))
        {
            if (kernel is PolyphaseKernel fir)
            {
                yield return [new PdmTableStep(fir, bits, context)];
            }
            else if (kernel is CicKernel cic && bits > 1)
            {
                foreach (ImmutableArray<CStep> steps in SplitCic(cic, bits, context))
                {
                    yield return steps;
                }
            }
        }
    }

    private static CStep ForFir(PolyphaseKernel kernel, StepContext context)
    {
        double Burden(CStep step) => context.Burden(step.Price, step.TableBytes + step.StateBytes);

        var phases = Polyphases.Of(kernel);
        return DirectFirStep.Candidates(kernel, phases, context).MinBy<CStep, double>(Burden)
            ?? TabledFirStep.Candidates(kernel, phases, context).MinBy(Burden)!;
    }

    /// <summary>
    /// A CIC filter down by F R is exactly one down by F and then one down by R, of the same order. The first is a
    /// short FIR filter, which a table serves. A greater F saves time and takes a longer table.
    /// </summary>
    private static IEnumerable<ImmutableArray<CStep>> SplitCic(CicKernel cic, int groupBits, StepContext context)
    {
        const int MaxGroups = 4;
        for (int factor = groupBits; factor <= MaxGroups * groupBits; factor += groupBits)
        {
            var rate = new RateChange(1, factor);
            if (cic.Factor % factor != 0 || CicKernel.GainOf(rate, cic.Count) > int.MaxValue)
            {
                continue;
            }

            bool isWhole = factor == cic.Factor;
            int gainBits = CicKernel.GainBits(rate, cic.Count);
            var fir = new PolyphaseKernel(
                rate,
                cic.Input,
                CicTaps(factor, cic.Count),
                gainBits,
                isWhole ? cic.Shift : 0
            );
            if (isWhole)
            {
                yield return [new PdmTableStep(fir, groupBits, context) { Comment = cic.Description[..1] }];
                continue;
            }

            string comment = Invariant(
                $"The first factor {factor} of a CIC filter of order {cic.Count}, down by {cic.Factor}."
            );
            var rest = new CicKernel(new(1, cic.Factor / factor), fir.Output, cic.Count, cic.Shift);
            yield return
            [
                new PdmTableStep(fir, groupBits, context with { OutputBits = null }) { Comment = [comment] },
                new CicStep(rest, context),
            ];
        }
    }

    /// <summary>The coefficients of (1 + z^-1 + ... + z^(1-factor))^order.</summary>
    private static ImmutableArray<long> CicTaps(int factor, int order)
    {
        long[] taps = [1];
        for (int pass = 0; pass < order; pass++)
        {
            long[] longer = new long[taps.Length + factor - 1];
            for (int k = 0; k < longer.Length; k++)
            {
                longer[k] = taps[Math.Max(k - factor + 1, 0)..Math.Min(k + 1, taps.Length)].Sum();
            }

            taps = longer;
        }

        return [.. taps];
    }
}
