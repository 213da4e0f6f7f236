using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// Finds worst-case inputs. The input that drives a node hardest is full scale with the signs of the node's impulse
/// response, reversed in time.
/// </summary>
internal static class WorstCases
{
    // An input is cut where the rest of the response could add no more than this share.
    private const double NegligibleShare = 1e-4;

    // A delay shows a value a sample later, and a direct form has two delays in a row.
    private const int TrailingSamples = 2;

    /// <summary>
    /// The nodes with a worst case of their own, which are those that add. Every other node is a multiple or a delayed
    /// copy of one of these, or of the input sample.
    /// </summary>
    public static int[] Sums(Datapath datapath)
    {
        bool IsSum(Node node) => node.IsSum || (node.Operation == Operation.Input && !datapath.Input.IsSample);

        return [.. Enumerable.Range(0, datapath.Nodes.Length).Where(index => IsSum(datapath.Nodes[index]))];
    }

    /// <summary>For each node, an input of at most about <paramref name="length"/> samples.</summary>
    public static IEnumerable<ImmutableArray<int>> Of(FixedPointFilter filter, int[] nodes, int length) =>
        ImpulseResponses(filter, nodes, length).Select(response => For(filter.Datapath.InputRange, response));

    /// <summary>The worst case of a value with this impulse response.</summary>
    public static ImmutableArray<int> For(ValueRange samples, double[] response)
    {
        int min = (int)samples.Min;
        int max = (int)samples.Max;
        IEnumerable<double> weights = response.Take(SignificantLength(response)).Reverse();
        return [.. weights.Select(weight => weight < 0 ? min : max), .. new int[TrailingSamples]];
    }

    /// <summary>The length of a response without its negligible tail.</summary>
    private static int SignificantLength(double[] response)
    {
        double spare = NegligibleShare * response.Sum(Math.Abs);
        int length = response.Length;
        while (length > 1 && Math.Abs(response[length - 1]) <= spare)
        {
            spare -= Math.Abs(response[length - 1]);
            length--;
        }

        return length;
    }

    public static double[][] ImpulseResponses(FixedPointFilter filter, int[] nodes, int length)
    {
        LinearModel model = filter.Proof.Model;
        double[][] responses = [.. nodes.Select(_ => new double[length])];
        double[] values = new double[model.Size];
        double[] state = new double[model.Order];
        (int Node, double[] Samples)[] impulse = [(0, [.. filter.Datapath.Input.Response.Head])];
        for (int n = 0; n < length; n++)
        {
            model.Step(impulse, n, values, state);
            for (int k = 0; k < nodes.Length; k++)
            {
                responses[k][n] = values[nodes[k]];
            }
        }

        return responses;
    }
}
