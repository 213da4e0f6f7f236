using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Taps;

/// <summary>
/// How the ripples of a long equiripple filter are spread over one band. They lie as charge does on conductors in the
/// shape of the bands: with a density of |q(x)| / sqrt|product of (x - edge)| in x = cos(2 pi f). The monic polynomial
/// q has a root in each transition, placed so that the potential there steps by the logarithm of the ratio of the two
/// bands' deviations, over the filter's degree.
/// </summary>
internal sealed class EquilibriumMeasure
{
    private const int NodeCount = 1024;

    // The step across a transition of width w is about pi^2 w when the root stands at its edge, which it must not
    // pass. The limit is this many times pi w.
    private const double MaxPotentialStep = 3;

    private readonly double[] _chargeBelowNode;

    private EquilibriumMeasure(ToleranceBand band, double[] chargeBelowNode)
    {
        Band = band;
        _chargeBelowNode = chargeBelowNode;
    }

    public ToleranceBand Band { get; }

    /// <summary>The band's whole charge, to which its number of ripples is proportional.</summary>
    public double Charge => _chargeBelowNode[^1];

    /// <summary>The measure on each of a filter's bands.</summary>
    public static EquilibriumMeasure[] Solve(ImmutableArray<ToleranceBand> bands, double degree)
    {
        double[] edges = [.. bands.Zip(bands.Skip(1)).SelectMany(pair => new[] { pair.First.High, pair.Second.Low })];
        double[] q = SolveForQ(bands, edges, degree);
        return [.. bands.Select(band => new EquilibriumMeasure(band, CumulativeCharge(band, edges, q)))];
    }

    /// <summary>The frequency that has a share, from 0 to 1, of the band's charge below it.</summary>
    public double Quantile(double share)
    {
        if (share == 1)
        {
            return Band.High;
        }

        double charge = share * Charge;
        int found = Array.BinarySearch(_chargeBelowNode, charge);
        int node = Math.Min(found >= 0 ? found : ~found - 1, NodeCount - 1);
        double fraction = (charge - _chargeBelowNode[node]) / (_chargeBelowNode[node + 1] - _chargeBelowNode[node]);
        return NodeFrequency(Band.Low, Band.High, node + fraction);
    }

    /// <summary>
    /// The coefficients of q, lowest first. The density's integral over a transition is the step of the potential,
    /// which gives one linear equation for each.
    /// </summary>
    private static double[] SolveForQ(ImmutableArray<ToleranceBand> bands, double[] edges, double degree)
    {
        int transitions = bands.Length - 1;
        Matrix<double> moments = CreateMatrix.Dense<double>(transitions, transitions);
        Vector<double> rightSide = CreateVector.Dense<double>(transitions);
        for (int t = 0; t < transitions; t++)
        {
            Node[] rule = QuadratureRule(bands[t].High, bands[t + 1].Low, edges);
            for (int power = 0; power < transitions; power++)
            {
                moments[t, power] = Moment(rule, power);
            }

            // The square root changes sign from one transition to the next.
            int sign = (transitions - t) % 2 == 0 ? 1 : -1;
            rightSide[t] = (sign * PotentialStep(bands[t], bands[t + 1], degree)) - Moment(rule, transitions);
        }

        return [.. moments.Solve(rightSide), 1];
    }

    private static double Moment(Node[] rule, int power) => rule.Sum(node => node.Weight * Math.Pow(node.X, power));

    private static double PotentialStep(ToleranceBand below, ToleranceBand above, double degree)
    {
        double step = Math.Log(above.Deviation / below.Deviation) / degree;
        double limit = MaxPotentialStep * Math.PI * (above.Low - below.High);
        return Math.Clamp(step, -limit, limit);
    }

    private static double[] CumulativeCharge(ToleranceBand band, double[] edges, double[] q)
    {
        Node[] rule = QuadratureRule(band.Low, band.High, edges);
        double[] charge = new double[NodeCount + 1];
        for (int i = 0; i < NodeCount; i++)
        {
            charge[i + 1] = charge[i] + (rule[i].Weight * Math.Abs(MathNet.Numerics.Polynomial.Evaluate(rule[i].X, q)));
        }

        return charge;
    }

    /// <summary>The midpoint rule for integrals with the weight 1 / sqrt|product of (x - edge)|.</summary>
    private static Node[] QuadratureRule(double low, double high, double[] edges)
    {
        var rule = new Node[NodeCount];
        for (int i = 0; i < NodeCount; i++)
        {
            double f = NodeFrequency(low, high, i + 0.5);
            double root = Math.Sqrt(Math.Abs(edges.Aggregate(1.0, (product, edge) => product * Distance(f, edge))));
            double jacobian = Math.PI * Math.PI * (high - low) * double.SinPi((i + 0.5) / NodeCount);
            double weight = root > 0 ? jacobian / (NodeCount * root) : 0;
            rule[i] = new Node(Distance(f, edges[0]), weight);
        }

        return rule;
    }

    /// <summary>Half of x(edge) - x(f), as a product of sines, which stays accurate in a narrow band.</summary>
    private static double Distance(double f, double edge) => double.SinPi(f + edge) * double.SinPi(f - edge);

    /// <summary>Nodes have Chebyshev's spacing, which takes up the density's singularities at the ends.</summary>
    private static double NodeFrequency(double low, double high, double node) =>
        low + ((high - low) * Math.Pow(double.SinPi(node / (2 * NodeCount)), 2));

    /// <summary>A quadrature node. X is its distance from the first edge, about which q is expanded.</summary>
    private readonly record struct Node(double X, double Weight);
}
