using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.IO.Files;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// A polyphase filter of shifts and adds. To plan its graph of adders may take a second, so a search prices it by a
/// count of its taps' digits, and it is built only once it has been chosen.
/// </summary>
internal sealed class AdderPolyphase(Place place, PolyphaseKernel kernel) : Submodule
{
    // An odd multiple takes one adder, or with many digits so many for each digit beyond the first.
    private const double AddersPerDigit = 0.4;

    // Where every adder has a clock to itself, there is so much of a flip-flop for each of their bits. A share
    // of those only carries a value along, and takes cells of its own.
    private const double FlipFlopsPerAdderBit = 1;
    private const double ShareInOwnCells = 0.25;

    // The rounding and the skid register take about so many LUTs, and as many flip-flops, for each bit of the output.
    private const int FrameCellsPerBit = 3;

    private Submodule Built => field ??= new ParallelPolyphase(place, kernel).BuildWithAdders();

    public override string Suffix => place.Suffix;

    public override string Method => Built.Method;

    public override int OutputBits => place.OutputBits;

    public override ModuleEstimate Estimate => Built.Estimate;

    public override ModuleEstimate RoughEstimate { get; } = CountDigits(place, kernel);

    public override bool SharesMultiplier => false;

    public override double EvaluationsPerClock => Built.EvaluationsPerClock;

    public override double ClocksPerInput(double clocksPerOutput) =>
        Pipeline.ClocksPerInput(kernel.Rate.Reduced, clocksPerOutput);

    public override IStreamSimulator Start() => Built.Start();

    public override string Write(string name, HdlLanguage language, ResourceFolder templates) =>
        Built.Write(name, language, templates);

    private static ModuleEstimate CountDigits(Place place, PolyphaseKernel kernel)
    {
        ImmutableArray<ImmutableArray<long>> phases = ParallelPolyphase.PhasesOf(kernel);
        int inputBits = kernel.Input.Range.Bits;
        int sumBits = kernel.SumRange.Bits;
        double selectionBits = phases.Length == 1 ? 0 : ((2 * phases.Length) - 1) * sumBits;
        double adderBits = selectionBits + phases.Sum(taps => AdderBitsOf(new Convolution(taps), inputBits));

        Timing timing = place.Goal.Fpga.Timing;
        double adderNs = timing.LogicNs + (sumBits * timing.CarryNs);
        double periodNs = Math.Max(place.Goal.LogicOptions.PeriodNs, timing.RegisterNs + timing.LogicNs + adderNs);
        double pipelined = FlipFlopsPerAdderBit * adderBits * adderNs / (periodNs - timing.RegisterNs);
        int around = (phases[0].Length * inputBits) + (FrameCellsPerBit * place.OutputBits);
        double luts = place.Goal.Fpga.Prices.AdderBit * adderBits;
        return new(
            new(luts + (FrameCellsPerBit * place.OutputBits), around + pipelined),
            Cells: around + luts + (ShareInOwnCells * pipelined),
            timing.RegisterNs + timing.LogicNs + adderNs
        );
    }

    private static double AdderBitsOf(Convolution sum, int inputBits)
    {
        TapTerm[] terms = [.. sum.Terms];
        if (terms.Length == 0)
        {
            return 0;
        }

        double multiples = AdderGraph
            .OddParts(sum.Taps)
            .Sum(odd => Math.Max(AddersPerDigit * (Dyadic.CsdWeight(odd) - 1), 1));
        double meanBits = inputBits + (terms.Average(term => Dyadic.SignificantBits(term.Tap)) / 2);
        return (terms.Count(term => term.Mirror is not null) * (inputBits + 1))
            + ((terms.Length - 1 + multiples) * meanBits);
    }
}
