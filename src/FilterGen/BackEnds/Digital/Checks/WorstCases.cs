using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// The input that drives a node hardest is full scale with the signs of its impulse response, reversed.
/// </summary>
internal static class WorstCases
{
    // An input is cut where the rest could add no more than this share.
    private const double Unreached = 1e-4;

    // A delay shows a value later, and a direct form has two in a row.
    private const int TrailingSamples = 2;

    /// <summary>
    /// The nodes with a worst case of their own. Every other is a multiple of one of these, or of the input, or a
    /// delayed copy.
    /// </summary>
    public static int[] Sums(Datapath datapath) =>
        [
            .. datapath
                .Nodes.Index()
                .Where(node => node.Item.IsSum || (node.Item.Operation == Operation.Input && !datapath.Input.IsSample))
                .Select(node => node.Index),
        ];

    /// <summary>For each node, an input of at most about <paramref name="length"/> samples.</summary>
    public static IEnumerable<ImmutableArray<int>> Of(FixedPointFilter filter, int[] nodes, int length)
    {
        (int min, int max) = ((int)filter.Datapath.SampleRange.Min, (int)filter.Datapath.SampleRange.Max);
        foreach (double[] response in ImpulseResponses(filter, nodes, length))
        {
            int end = length;
            for (
                double spare = Unreached * response.Sum(Math.Abs);
                end > 1 && (spare -= Math.Abs(response[end - 1])) >= 0;

            )
            {
                end--;
            }

            yield return
            [
                .. response.Take(end).Reverse().Select(weight => weight < 0 ? min : max),
                .. new int[TrailingSamples],
            ];
        }
    }

    private static double[][] ImpulseResponses(FixedPointFilter filter, int[] nodes, int length)
    {
        double[][] responses = [.. nodes.Select(_ => new double[length])];
        double[] values = new double[filter.Proof.Model.Size],
            state = new double[filter.Proof.Model.Order];
        (int Node, double[] Samples)[] impulse = [(0, [.. filter.Datapath.Input.ImpulseResponse])];
        for (int n = 0; n < length; n++)
        {
            filter.Proof.Model.Step(impulse, n, values, state);
            for (int k = 0; k < nodes.Length; k++)
            {
                responses[k][n] = values[nodes[k]];
            }
        }

        return responses;
    }
}
