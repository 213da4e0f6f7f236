using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

public class KernelChainTests
{
    private const int SampleBits = 8;

    [Fact]
    public void TheImpulseResponseOfAChainIsTheProductOfItsKernels()
    {
        // z^-3 (1 + 2/z + 1/z^2) (3 - 1/z) / 16, times the input of 64.
        int[] expected = [0, 0, 0, 12, 20, 4, -4, 0, 0];
        KernelChain chain = DelayAndTwoConvolutions();

        Assert.Equal(expected, chain.Start().Filter([64, .. new int[8]]));
        Assert.Equal([3.0, 5, 1, -1], chain.Graph.Datapath.Input.Response.Head.ToArray());
        Assert.Equal(3, chain.Delay);

        // Three samples in the delay line, two in the first convolution, and one 10-bit sum in the second.
        Assert.Equal((5 * SampleBits) + 10, chain.StateBits);
    }

    [Fact]
    public void TheProofOfTheGraphCoversTheKernelsAheadOfIt()
    {
        KernelChain chain = DelayAndTwoConvolutions();
        ChainSimulator simulator = chain.Start(watchRanges: true);

        // The signs of 3, 5, 1, -1, reversed, in both polarities.
        simulator.Filter([-128, 127, 127, 127, 127, -128, -128, -128, 0, 0, 0]);

        // The sum of the magnitudes is 10, where the two kernels' own sums would give 4 * 4.
        Assert.Equal(10.0 / 16, chain.Graph.Proof.PeakGain, 1e-3);
        Assert.Equal(new ValueRange(-1280, 1280), chain.Graph.Proof.Ranges[0]);
        Assert.Equal(new ValueRange((9 * -128) - 127, (9 * 127) + 128), simulator.Seen.ElementAt(2));
    }

    [Fact]
    public void BlocksOfAnyLengthGiveWhatTheInterpreterGives()
    {
        KernelChain chain = DelayAndTwoConvolutions();
        var random = new Random(1);
        int[] input = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(-200, 200))];
        ChainSimulator simulator = chain.Start();
        Range[] blocks = [0..1, 1..3, 3..2500, 2500..3000];

        Assert.Equal(
            input.Select(new DatapathInterpreter(chain).Step).ToArray(),
            blocks.SelectMany(block => simulator.Filter(input[block])).ToArray()
        );
    }

    [Fact]
    public void AnHdlCoreRefusesADelayLineThatDoesNotReadTheSample()
    {
        KernelChain chain = DelayAndTwoConvolutions();
        KernelChain delayedLast = chain with { Front = chain.Front.Add(new DelayKernel(3, chain.Graph.Input)) };

        Assert.Throws<NotSupportedException>(() => HdlChain.Of(delayedLast));
    }

    private static KernelChain DelayAndTwoConvolutions()
    {
        GraphInput sample = GraphInput.Sample(SampleBits);
        var first = new ConvolutionKernel(new([1, 2, 1]), sample, fractionBits: 2);
        var second = new ConvolutionKernel(new([3, -1]), first.Output, fractionBits: 4);
        var builder = new DatapathBuilder(SampleBits, second.Output);
        Datapath rounding = builder.Finish(builder.StageInputs[0], "Round", fractionBits: 4);
        return new([new DelayKernel(3, sample), first, second], new(rounding, DatapathProof.Prove(rounding)));
    }
}
