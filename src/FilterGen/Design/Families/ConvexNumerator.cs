using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// N for a convexity above 0, from the <paramref name="roots"/> of W; see <see cref="ConvexProblem"/>.
/// </summary>
internal sealed class ConvexNumerator(ConvexProblem problem, double[] roots) : Numerator
{
    private readonly ImmutableArray<WeightedPoint> _rule = problem.ValueAt(1).Masses;

    public override int Order => problem.Order;

    private int ZerosAtOrigin => Order - (2 * roots.Length);

    public override double LogAt(double x)
    {
        // Dividing each factor by the largest keeps their product in range.
        double scale = Math.Max(x, roots.LastOrDefault(1));
        double inverseScale = 1 / scale;
        double sum = 0;
        foreach ((double at, double weight) in _rule)
        {
            double product = 1;
            foreach (double root in roots)
            {
                product *= ((x * at) - root) * inverseScale;
            }

            sum += weight * product * product;
        }

        return Math.Log(sum) + (2 * roots.Length * Math.Log(scale)) + (ZerosAtOrigin * Math.Log(x));
    }

    protected override IEnumerable<Complex> SolveForZeros()
    {
        BigPolynomial deflated = ExpandWithoutOrigin(bits: 96 + (3 * Order));
        return
        [
            .. Enumerable.Repeat(Complex.Zero, ZerosAtOrigin),
            .. Roots.FromSquared(deflated.Roots(EstimateRoots(deflated))),
        ];
    }

    /// <summary>N as a polynomial in x, up to a factor, with its roots at the origin divided out.</summary>
    private BigPolynomial ExpandWithoutOrigin(int bits)
    {
        BigPolynomial square = BigPolynomial.WithRoots(roots.SelectMany(root => new Complex[] { root, root }), bits);

        // Integrating t^m i times divides it by (m+1)(m+2)...(m+i). Only the ratios of these factors matter.
        int i = problem.Convexity;
        var factor = new BigReal(1, bits);
        List<BigReal> coefficients = [];
        for (int j = 0; j <= square.Degree; j++)
        {
            coefficients.Add(square[j] * factor);
            int m = problem.Power + (2 * j);
            factor = factor * ((m + 1) * (m + 2)) / ((m + i + 1) * (m + i + 2));
        }

        return new BigPolynomial(coefficients);
    }

    /// <summary>
    /// Each double root of W^2 splits into a conjugate pair, further out by about the same factor. The two estimates
    /// are not quite conjugate, which leaves the iteration free to part them.
    /// </summary>
    private IEnumerable<Complex> EstimateRoots(BigPolynomial deflated)
    {
        if (roots.Length == 0)
        {
            yield break;
        }

        double sumOfRoots = -(deflated[deflated.Degree - 1] / deflated.Leading).ToDouble();
        double spread = sumOfRoots / (2 * roots.Sum());
        double previous = 0;
        foreach (double root in roots)
        {
            double gap = root - previous;
            yield return new Complex(root, 0.6 * gap) * spread;
            yield return new Complex(root, -0.59 * gap) * spread;
            previous = root;
        }
    }
}
