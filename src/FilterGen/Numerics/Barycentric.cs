using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FilterGen.Numerics;

/// <summary>
/// Polynomials given by their values f at nodes x, as (sum of w f / (t - x)) / (sum of w / (t - x)), where each weight
/// w is the inverse of the product of a node's distances to the others.
/// </summary>
internal sealed class Barycentric
{
    // A running product outside these bounds has its binary exponent taken out.
    private const double MaxMantissa = 1e100;
    private const double MinMantissa = 1e-100;

    private readonly double[] _nodes;

    /// <param name="nodes">In descending order.</param>
    public Barycentric(double[] nodes)
    {
        _nodes = nodes;
        Weights = ComputeWeights(nodes);
    }

    /// <summary>
    /// The weights w, all scaled alike. Their dot product with some values is zero where a polynomial of one degree
    /// less passes through those values.
    /// </summary>
    public double[] Weights { get; }

    /// <summary>Evaluates the polynomial that has the given values at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Interpolate(double[] values, double at)
    {
        ReadOnlySpan<Vector256<double>> nodeGroups = Sums.AsVectors(_nodes);
        ReadOnlySpan<Vector256<double>> weightGroups = Sums.AsVectors(Weights);
        ReadOnlySpan<Vector256<double>> valueGroups = Sums.AsVectors(values);
        Vector256<double> point = Vector256.Create(at);
        Vector256<double> numeratorLanes = default;
        Vector256<double> denominatorLanes = default;
        for (int i = 0; i < nodeGroups.Length; i++)
        {
            Vector256<double> terms = weightGroups[i] / (point - nodeGroups[i]);
            numeratorLanes += terms * valueGroups[i];
            denominatorLanes += terms;
        }

        double numerator = Sums.SumLanes(numeratorLanes);
        double denominator = Sums.SumLanes(denominatorLanes);
        for (int i = Sums.Lanes * nodeGroups.Length; i < _nodes.Length; i++)
        {
            double term = Weights[i] / (at - _nodes[i]);
            numerator += term * values[i];
            denominator += term;
        }

        if (double.IsFinite(denominator))
        {
            return numerator / denominator;
        }

        // At a node the formula divides by zero.
        int node = Array.IndexOf(_nodes, at);
        return node >= 0 ? values[node] : numerator / denominator;
    }

    private static double[] ComputeWeights(double[] nodes)
    {
        (double Mantissa, int Exponent)[] products = [.. nodes.Select((_, i) => ProductOfDistances(nodes, i))];

        // The common scale brings the largest weight near 1.
        int leastExponent = products.Min(product =>
            product.Exponent + (product.Mantissa == 0 ? 0 : Math.ILogB(product.Mantissa))
        );
        return [.. products.Select(product => Math.ScaleB(1 / product.Mantissa, leastExponent - product.Exponent))];
    }

    /// <summary>The product of twice each distance from one node to the others, as Mantissa 2^Exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mantissa, int Exponent) ProductOfDistances(double[] nodes, int index)
    {
        double mantissa = 1;
        int exponent = 0;
        for (int j = 0; j < nodes.Length; j++)
        {
            mantissa *= j == index ? 1 : 2 * (nodes[index] - nodes[j]);
            if (Math.Abs(mantissa) is > MaxMantissa or (< MinMantissa and > 0))
            {
                int shift = Math.ILogB(mantissa);
                mantissa = Math.ScaleB(mantissa, -shift);
                exponent += shift;
            }
        }

        return (mantissa, exponent);
    }
}
