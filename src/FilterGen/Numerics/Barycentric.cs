using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FilterGen.Numerics;

/// <summary>
/// Polynomials given by their values f at nodes x, as (sum of w f / (t - x)) / (sum of w / (t - x)), where each weight
/// w is the inverse of the product of a node's distances to the others.
/// </summary>
internal sealed class Barycentric
{
    private readonly double[] _nodes;

    /// <param name="nodes">Descending.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Barycentric(double[] nodes)
    {
        _nodes = nodes;
        var products = new (double Mantissa, int Exponent)[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            (double product, int exponent) = (1, 0);
            for (int j = 0; j < nodes.Length; j++)
            {
                product *= j == i ? 1 : 2 * (nodes[i] - nodes[j]);
                if (Math.Abs(product) is > 1e100 or (< 1e-100 and > 0))
                {
                    int twos = Math.ILogB(product);
                    (product, exponent) = (Math.ScaleB(product, -twos), exponent + twos);
                }
            }

            products[i] = (product, exponent);
        }

        int least = products.Min(product =>
            product.Exponent + (product.Mantissa == 0 ? 0 : Math.ILogB(product.Mantissa))
        );
        Weights = [.. products.Select(product => Math.ScaleB(1 / product.Mantissa, least - product.Exponent))];
    }

    /// <summary>
    /// All scaled alike. Their dot product with some values is zero where a polynomial of one degree less passes
    /// through them.
    /// </summary>
    public double[] Weights { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Interpolate(double[] values, double at)
    {
        ReadOnlySpan<Vector256<double>> nodes = Sums.Fours(_nodes),
            weights = Sums.Fours(Weights),
            heights = Sums.Fours(values);
        Vector256<double> tops = default,
            bottoms = default,
            point = Vector256.Create(at);
        for (int i = 0; i < nodes.Length; i++)
        {
            Vector256<double> pull = weights[i] / (point - nodes[i]);
            (tops, bottoms) = (tops + (pull * heights[i]), bottoms + pull);
        }

        (double top, double bottom) = (Sums.Total(tops), Sums.Total(bottoms));
        for (int i = 4 * nodes.Length; i < _nodes.Length; i++)
        {
            double pull = Weights[i] / (at - _nodes[i]);
            (top, bottom) = (top + (pull * values[i]), bottom + pull);
        }

        return double.IsFinite(bottom) || Array.IndexOf(_nodes, at) is not (>= 0 and var node)
            ? top / bottom
            : values[node];
    }
}
