using System.Text.Json.Nodes;
using CsCheck;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

public class StructureTests
{
    private const string Slow = "family = 'butterworth'; sample_rate = 48000; order = 2";

    [Theory, Slow]
    [InlineData("df1")]
    [InlineData("df1-ef")]
    [InlineData("df2t")]
    [InlineData("delta")]
    [InlineData("state-variable")]
    [InlineData("allpass")]
    public void EachStructureComputesTheDesign(string structure) =>
        Generators
            .Orders(highest: 5, lowestEdge: 0.05)
            .Where(keys => keys.Family != "bessel")
            .Holds(8, keys =>
            {
                // So fine a tolerance leaves nothing to shorten, and the output is then the design's to the last bits.
                FilterKeys odd = keys with { Order = keys.Order | 1 };
                FixedPointFilter filter = Spec.Realise(
                    $"{odd}; gain = -12; [target.cortex-m4]; tolerance = 1e-4; structure = '{structure}'",
                    "cortex-m4"
                );
                var random = new Random(2);
                int[] input = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(-16000, 16000))];
                Func<double, double> design = filter.Design.Coefficients.Start();

                Assert.Equal(structure, filter.Structure.Key);
                Assert.All(input.Zip(filter.Start().Filter(input)), pair =>
                    Assert.Equal(design(pair.First), pair.Second, 1.1)
                );
            });

    [Theory]
    [InlineData(Slow + "; cutoff = 20")]
    [InlineData(Slow + "; band = 'highpass'; cutoff = 23980")]
    public void NearEitherEndOfTheAxisTheDirectFormsNeedMuchLongerWords(string keys)
    {
        int WidestState(string structure)
        {
            FixedPointFilter filter = Spec.Realise($"{keys}; [target.vhdl]; structure = '{structure}'", "vhdl");
            return filter.Datapath.Delays.Max(delay => filter.Proof.Ranges[delay].Bits);
        }

        // Rounding in a direct form is magnified by 1 / (2 pi 20 / 48000)^2, which is 17 bits; in the others by about
        // its root.
        Assert.All(["df1", "df2t"], structure => Assert.InRange(WidestState(structure), 16 + 17, 16 + 24));
        Assert.All(["df1-ef", "delta", "state-variable"], structure =>
            Assert.InRange(WidestState(structure), 16, 16 + 14)
        );
    }

    [Fact]
    public void APairOfAllPassesTakesOneMultiplyForEachPole() =>
        Assert.Equal(
            7,
            Spec.Realise(Spec.Voice + "; [target.cortex-m4]; structure = 'lattice'", "cortex-m4")
                .Datapath.Nodes.Count(node => node.Operation == Operation.Multiply && !long.IsPow2(node.Constant))
        );

    [Theory, Slow]
    [InlineData("[[0, 0, -1, 1, 0, 0], [1, 0, 0, 1, -0.5, 0]]")] // a plain delay
    [InlineData("[[0.001, 1, 0.3, 1, 0, 0.25], [1, -3, 1, 1, 0, -0.81]]")] // zeros outside the circle
    [InlineData("[[0.81, -0.9, 1, 1, -0.9, 0.81]]")] // an all-pass
    public void EachGeneralStructureHoldsAnySection(string sos)
    {
        int[] impulse = [1000, .. new int[99]];
        double[] expected = Outside
            .SciPy("sos_filter", new { Sos = JsonNode.Parse(sos), Samples = impulse })[0]
            .Numbers();
        Assert.All(["df1", "df1-ef", "df2t", "delta", "state-variable", "mixed"], structure =>
        {
            FixedPointFilter filter = Spec.Realise(
                $"family = 'imported'; sample_rate = 48000; sos = {sos}; [target.host]; tolerance = 1e-4; "
                    + $"structure = '{structure}'",
                "host"
            );
            Assert.All(expected.Zip(filter.Start().Filter(impulse)), pair =>
                Assert.Equal(pair.First, pair.Second, 1.0)
            );
        });
    }
}
