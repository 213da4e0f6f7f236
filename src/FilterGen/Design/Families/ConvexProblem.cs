using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Families;

/// <summary>A quadratic form in W, up to a factor: the sum of weight * W(at * Scale)^2 over its masses.</summary>
internal sealed record QuadraticForm(double Scale, ImmutableArray<WeightedPoint> Masses);

/// <summary>
/// The quadratic forms of a <see cref="Convex"/> filter. With V = w^q W(w^2) and q the parity of V, Cauchy's formula
/// for repeated integration gives N(w) = integral from 0 to w of (w - t)^(i-1) t^Power W(t^2)^2 dt, up to a factor.
/// Gauss's rule turns that, and every goal, into a sum of positive terms, so nothing cancels and doubles are enough at
/// any order.
/// </summary>
/// <param name="Order">The order n.</param>
/// <param name="Convexity">The derivative i that is never negative.</param>
/// <param name="Zeros">The roots of P, in w.</param>
internal sealed record ConvexProblem(int Order, int Convexity, ImmutableArray<double> Zeros)
{
    /// <summary>The degree of W.</summary>
    public int Degree => (Order - ((Convexity + 1) / 2)) / 2;

    /// <summary>The power of t in the integral, which is (i mod 2) + 2q.</summary>
    public int Power => (2 * Order) - Convexity - (4 * Degree);

    /// <summary>
    /// The roots of the W that makes the ratio of two forms greatest, which is a generalised eigenvalue problem. The
    /// outer form must reach at least as far up the frequency axis as the inner one.
    /// </summary>
    public double[] MaximiseRatio(QuadraticForm outer, QuadraticForm inner)
    {
        // In the basis that is orthonormal under the inner form, the pencil is an ordinary symmetric matrix. Its
        // greatest eigenvector is well conditioned; the least eigenvector of the reverse pencil is not.
        OrthogonalPolynomials basis = OrthonormalBasis(inner);
        Matrix<double> factor = GramFactor(outer, basis, inner.Scale);
        Matrix<double> gram = factor.TransposeThisAndMultiply(factor);
        Vector<double> greatest = gram.Evd(Symmetricity.Symmetric).EigenVectors.Column(Degree);
        return [.. basis.Roots(greatest).Select(root => root * inner.Scale)];
    }

    public OrthogonalPolynomials OrthonormalBasis(QuadraticForm form) => OrthogonalPolynomials.Of(form.Masses, Degree);

    /// <summary>The form for N(w).</summary>
    public QuadraticForm ValueAt(double w)
    {
        if (Convexity == 0)
        {
            return new QuadraticForm(w * w, [new WeightedPoint(1, 1)]);
        }

        return Integral(w, Quadrature.Unit(2 * Order), u => Math.Pow(1 - u, Convexity - 1));
    }

    /// <summary>The form for psi'(w), where i > 0.</summary>
    public QuadraticForm SlopeAt(double w)
    {
        double fromZeros = w * LogSlopeOfZeros(w);
        double Kernel(double u) => Math.Pow(1 - u, Convexity - 2) * (Convexity - 1 + (fromZeros * (1 - u)));
        QuadraticForm form = Integral(w, Quadrature.Unit(2 * Order), Kernel);

        // With a single integration, the slope of N is the integrand at the upper limit.
        return Convexity == 1 ? form with { Masses = form.Masses.Add(new WeightedPoint(1, 1)) } : form;
    }

    /// <summary>
    /// The form for the integral of psi from <paramref name="low"/> to <paramref name="high"/>. For i = 0 and high = 1
    /// its factor is 1 / N(1).
    /// </summary>
    public QuadraticForm EnergyOver(double low, double high)
    {
        // Frequencies are in units of the upper limit.
        ImmutableArray<double> poles = [.. Zeros.Select(z => z / high)];
        double start = low / high;
        IEnumerable<WeightedPoint> inside = Quadrature.Over(start, 1, 2 * Order, poles);
        if (Convexity == 0)
        {
            return Integral(high, inside, u => InverseP(poles, u));
        }

        // Exchanging the two integrations leaves one over t from 0, whose kernel is the integral over the range.
        double Kernel(double t) =>
            Quadrature
                .Over(Math.Max(t, start), 1, Convexity, poles)
                .Sum(node => node.Weight * Math.Pow(node.At - t, Convexity - 1) * InverseP(poles, node.At));

        IEnumerable<WeightedPoint> below = start > 0 ? Quadrature.Over(0, start, 2 * Order, []) : [];
        return Integral(high, below.Concat(inside), Kernel);
    }

    /// <summary>The slope of ln(1 / P).</summary>
    public double LogSlopeOfZeros(double w) => Zeros.Sum(z => 4 * w / ((z - w) * (z + w)));

    /// <summary>P(1) / P(u).</summary>
    private static double InverseP(ImmutableArray<double> zeros, double u)
    {
        double product = 1;
        foreach (double z in zeros)
        {
            product *= (z - 1) / (z - u) * ((z + 1) / (z + u));
        }

        return product * product;
    }

    /// <summary>
    /// A matrix R, with a row for each mass, such that R^T R is the form in the basis, up to a factor that keeps the
    /// entries in range.
    /// </summary>
    private static Matrix<double> GramFactor(QuadraticForm form, OrthogonalPolynomials basis, double basisScale)
    {
        var points = form
            .Masses.Select(mass => (mass.Weight, Basis: basis.At(mass.At * form.Scale / basisScale)))
            .ToArray();
        double largestLogScale = points.Max(point => point.Basis.LogScale);
        Matrix<double> rows = CreateMatrix.DenseOfRowVectors(
            points.Select(point =>
                point.Basis.Values * (Math.Sqrt(point.Weight) * Math.Exp(point.Basis.LogScale - largestLogScale))
            )
        );
        return rows / rows.Enumerate().Max(Math.Abs);
    }

    /// <summary>The integral of kernel(u) u^Power W(t^2)^2 by a rule in u, where t = u * upperLimit.</summary>
    private QuadraticForm Integral(double upperLimit, IEnumerable<WeightedPoint> rule, Func<double, double> kernel)
    {
        WeightedPoint InSquare(WeightedPoint node) =>
            new(node.At * node.At, node.Weight * Math.Pow(node.At, Power) * kernel(node.At));
        return new QuadraticForm(upperLimit * upperLimit, [.. rule.Select(InSquare)]);
    }
}
