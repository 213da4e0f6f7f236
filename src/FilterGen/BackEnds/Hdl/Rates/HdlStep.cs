using System.Diagnostics;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Submodules;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>One way to build a kernel on its own. It is built only if it could be the cheapest.</summary>
/// <param name="LeastAdderBits">A lower bound on its size.</param>
/// <param name="Build">Gives its submodules in order.</param>
internal sealed record Way(double LeastAdderBits, Func<ImmutableArray<Submodule>> Build)
{
    public ImmutableArray<Submodule> Submodules => field.IsDefault ? field = Build() : field;
}

/// <summary>What hardware can make of one kernel.</summary>
/// <param name="Ways">Of building it on its own.</param>
/// <param name="Program">Its sums for a shared multiplier; null if it cannot use one.</param>
/// <param name="Rates">The changes of rate that its fastest way makes, in order.</param>
internal sealed record HdlStep(ImmutableArray<Way> Ways, StepProgram? Program, ImmutableArray<RateChange> Rates)
{
    /// <param name="place">That of one kernel.</param>
    /// <param name="allowed">The architectures that an ordinary filter may have.</param>
    public static HdlStep Of(Place place, ImmutableArray<Architecture> allowed) =>
        place.Chain.Kernels[place.First] switch
        {
            PolyphaseKernel kernel => new([.. WaysOf(place, kernel)], StepProgram.Of(kernel), [kernel.Rate.Reduced]),
            AllpassKernel kernel => new(
                [new(kernel.StateBits, () => [new ParallelAllpass(place, kernel).Build()])],
                StepProgram.Of(kernel),
                [kernel.Rate]
            ),
            CicKernel kernel => new([.. WaysOf(place, kernel)], Program: null, [kernel.Rate]),
            SingleRateKernel kernel => new(
                [.. WaysOf(place, kernel, allowed)],
                Program: null,
                [new(kernel.Rate.Up, 1), new(1, kernel.Rate.Down)]
            ),
            _ => throw new UnreachableException(),
        };

    private static IEnumerable<Way> WaysOf(Place place, PolyphaseKernel kernel)
    {
        yield return new(0, () => [new AdderPolyphase(place, kernel)]);

        ImmutableArray<ImmutableArray<long>> phases = ParallelPolyphase.PhasesOf(kernel);
        int mostTaps = phases.Max(taps => taps.Count(tap => tap != 0));
        int down = kernel.Rate.Reduced.Down;
        if (place.Goal.Architecture == Architecture.Multiplierless || mostTaps == 0)
        {
            yield break;
        }

        // A product takes an adder, and without a DSP block one more for most bits of its tap.
        double LeastBits(int products) =>
            kernel.Input.Range.Bits
            * (
                products
                + (Math.Max(products - (place.Goal.Fpga.Device?.DspBlocks ?? products), 0) * kernel.Sum.TapBits / 2.0)
            );
        if (phases.Length > 1)
        {
            yield return new(LeastBits(mostTaps), () => [new ParallelPolyphase(place, kernel).BuildWithMultipliers()]);
        }
        else if (down > 1)
        {
            double leastBits = LeastBits(mostTaps / down) + (place.Goal.Fpga.Prices.RegisterBit * kernel.StateBits / 2);
            yield return new(leastBits, () => [new ParallelPolyphase(place, kernel).BuildWithAccumulator()]);
        }
    }

    private static IEnumerable<Way> WaysOf(Place place, CicKernel kernel)
    {
        var modules = new CicModules(place, kernel);
        if (kernel.Rate.Up > 1)
        {
            yield return new(0, () => [modules.BuildInterpolator()]);
            yield break;
        }

        if (kernel.Count > 1)
        {
            yield return new(0, () => [modules.BuildDecimatorWithOneComb()]);
        }

        yield return new(kernel.StateBits, () => [modules.BuildDecimator()]);
    }

    /// <summary>An architecture that cannot build the filter is passed over, unless it is the only one.</summary>
    private static IEnumerable<Way> WaysOf(Place place, SingleRateKernel kernel, ImmutableArray<Architecture> allowed)
    {
        foreach (Architecture architecture in allowed)
        {
            ImmutableArray<Submodule> submodules;
            try
            {
                submodules = BuildOrdinary(place, kernel, architecture);
            }
            catch (CannotMeetException) when (allowed.Length > 1)
            {
                continue;
            }

            yield return new(0, () => submodules);
        }
    }

    private static ImmutableArray<Submodule> BuildOrdinary(
        Place place,
        SingleRateKernel kernel,
        Architecture architecture
    )
    {
        CoreGoal goal = place.Goal with
        {
            Architecture = architecture,
            SampleRate = kernel.Input.SampleRate * kernel.Rate.Up,
        };
        Core core = CoreBuilder.BuildCheapest(kernel.Filter.Chain, goal).Core;
        var adapters = new RateAdapters(place, kernel);
        return
        [
            .. adapters.BuildBefore(core.Chain.Widths.Input),
            new CoreSubmodule(place, kernel, core),
            .. adapters.BuildAfter(core.Chain.Widths.Output),
        ];
    }
}
