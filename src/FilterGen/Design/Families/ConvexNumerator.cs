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
    private readonly ImmutableArray<Mass> _rule = problem.Value(1).Masses;

    public override int Order => problem.Order;

    private int ZerosAtOrigin => Order - (2 * roots.Length);

    public override double LogAt(double x)
    {
        // Dividing each factor by the largest keeps their product in range.
        double scale = Math.Max(x, roots.LastOrDefault(1)),
            shrink = 1 / scale,
            sum = 0;
        foreach ((double at, double weight) in _rule)
        {
            double product = 1;
            foreach (double root in roots)
            {
                product *= ((x * at) - root) * shrink;
            }

            sum += weight * product * product;
        }

        return Math.Log(sum) + (2 * roots.Length * Math.Log(scale)) + (ZerosAtOrigin * Math.Log(x));
    }

    protected override IEnumerable<Complex> FindZeros()
    {
        // Integrating t^m i times divides it by (m+1)(m+2)...(m+i).
        int bits = 96 + (3 * Order),
            i = problem.Convexity;
        BigPolynomial square = BigPolynomial.WithRoots(roots.SelectMany(root => new Complex[] { root, root }), bits);
        var factor = new BigReal(1, bits);
        List<BigReal> coefficients = [];
        for (int j = 0, m = problem.Power; j <= square.Degree; j++, m += 2)
        {
            coefficients.Add(square[j] * factor);
            factor = factor * ((m + 1) * (m + 2)) / ((m + i + 1) * (m + i + 2));
        }

        // Each double root of W^2 splits into a conjugate pair, further out by about the same factor.
        var rest = new BigPolynomial(coefficients);
        double spread = roots.Length == 0 ? 1 : -(rest[rest.Degree - 1] / rest.Leading).ToDouble() / (2 * roots.Sum());
        IEnumerable<Complex> estimates = roots
            .Zip(roots.Prepend(0))
            .SelectMany(pair =>
                new Complex[]
                {
                    new(pair.First, 0.6 * (pair.First - pair.Second)),
                    new(pair.First, -0.59 * (pair.First - pair.Second)),
                }
            );
        return
        [
            .. Enumerable.Repeat(Complex.Zero, ZerosAtOrigin),
            .. Roots.FromSquared(rest.Roots(estimates.Select(x => x * spread))),
        ];
    }
}
