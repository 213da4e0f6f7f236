using CsCheck;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

public class SimulatorTests
{
    [Fact, Slow]
    public void TheCompiledSimulatorAgreesWithTheInterpreter() =>
        Gen.Select(
                Gen.OneOf(Generators.Orders(highest: 4, lowestEdge: 0.001), Generators.FirMasks("kaiser", 100)),
                Gen.OneOf("host", "cortex-m4", "vhdl"),
                Gen.OneOf(8, 16, 20, 32)
            )
            .Holds(24, drawn =>
            {
                FixedPointFilter filter = Spec.Realise(
                    $"{drawn.Item1}; [target.{drawn.Item2}]; sample_bits = {drawn.Item3}",
                    drawn.Item2
                );
                var random = new Random(1);

                // Some samples are beyond the width, and blocks of every length share the states.
                int[] input =
                [
                    .. Enumerable
                        .Range(0, 4000)
                        .Select(n => random.Next(int.MinValue, int.MaxValue) >> Math.Max(31 - drawn.Item3, 0)),
                ];
                var interpreter = new DatapathInterpreter(filter.Chain);
                ChainSimulator simulator = filter.Start(),
                    watching = filter.Chain.Start(watchRanges: true);
                int[] expected = [.. input.Select(interpreter.Step)];

                Assert.Equal(
                    expected,
                    new[] { 0..1, 1..1, 1..8, 8..2500, 2500..4000 }.SelectMany(block => simulator.Filter(input[block]))
                );
                Assert.Equal(interpreter.State, simulator.State);
                Assert.Equal(expected, watching.Filter(input));
            });

    [Fact]
    public void ItKeepsEachNodesExtremesAndCountsSaturations()
    {
        var builder = new DatapathBuilder(8);
        int tripled = builder.Multiply(builder.StageInputs[0], 3);
        Datapath datapath = builder.Finish(tripled, "Triple", 0);
        ChainSimulator simulator = KernelChain.Of(datapath, DatapathProof.Prove(datapath)).Start(watchRanges: true);

        Assert.Equal([30, 127, -128, -126], simulator.Filter([10, 50, -1000, -42]));
        Assert.Equal((new ValueRange(-384, 150), 2), (simulator.Seen.ElementAt(tripled), simulator.Saturations));
    }
}
