using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Families;

/// <summary>A quadratic form in W, up to a factor: the sum of weight * W(at * Scale)^2 over its masses.</summary>
internal sealed record QuadraticForm(double Scale, ImmutableArray<Mass> Masses);

/// <summary>
/// The forms of a convex filter. With V = w^q W(w^2) and q the parity of V, Cauchy's formula for repeated integration
/// gives N(w) = integral from 0 to w of (w - t)^(i-1) t^Power W(t^2)^2 dt, up to a factor. Gauss's rule turns that, and
/// every goal, into a sum of positive terms, so nothing cancels and doubles are enough at any order.
/// </summary>
/// <param name="Order">n.</param>
/// <param name="Convexity">i.</param>
/// <param name="Zeros">The roots of P, in w.</param>
internal sealed record ConvexProblem(int Order, int Convexity, ImmutableArray<double> Zeros)
{
    /// <summary>Of W.</summary>
    public int Degree => (Order - ((Convexity + 1) / 2)) / 2;

    /// <summary>(i mod 2) + 2q.</summary>
    public int Power => (2 * Order) - Convexity - (4 * Degree);

    /// <summary>The roots of the W that makes one form greatest against another that reaches less far.</summary>
    public double[] Maximise(QuadraticForm outer, QuadraticForm inner)
    {
        // In the basis that is orthonormal under the inner form, the pencil is an ordinary symmetric matrix. Its
        // greatest eigenvector is well conditioned; the least eigenvector of the reverse pencil is not.
        OrthogonalPolynomials basis = Basis(inner);
        var points = outer
            .Masses.Select(mass => (mass.Weight, Basis: basis.At(mass.At * outer.Scale / inner.Scale)))
            .ToArray();
        double largest = points.Max(point => point.Basis.LogScale);
        Matrix<double> rows = CreateMatrix.DenseOfRowVectors(
            points.Select(point =>
                point.Basis.Values * (Math.Sqrt(point.Weight) * Math.Exp(point.Basis.LogScale - largest))
            )
        );
        rows /= rows.Enumerate().Max(Math.Abs);
        Vector<double> best = rows.TransposeThisAndMultiply(rows)
            .Evd(Symmetricity.Symmetric)
            .EigenVectors.Column(Degree);
        return [.. basis.Roots(best).Select(root => root * inner.Scale)];
    }

    public OrthogonalPolynomials Basis(QuadraticForm form) => OrthogonalPolynomials.Of(form.Masses, Degree);

    /// <summary>N(w).</summary>
    public QuadraticForm Value(double w) =>
        Convexity == 0
            ? new(w * w, [new(1, 1)])
            : Form(w, Quadrature.Unit(2 * Order), u => Math.Pow(1 - u, Convexity - 1));

    /// <summary>psi'(w), for i > 0.</summary>
    public QuadraticForm Slope(double w)
    {
        double fromZeros = w * LogSlopeOfZeros(w);
        QuadraticForm form = Form(w, Quadrature.Unit(2 * Order), u =>
            Math.Pow(1 - u, Convexity - 2) * (Convexity - 1 + (fromZeros * (1 - u)))
        );
        return Convexity == 1 ? form with { Masses = form.Masses.Add(new(1, 1)) } : form;
    }

    /// <summary>
    /// The integral of psi from <paramref name="low"/> to <paramref name="high"/>. For i = 0 and high = 1 its factor is
    /// 1 / N(1).
    /// </summary>
    public QuadraticForm Energy(double low, double high)
    {
        ImmutableArray<double> poles = [.. Zeros.Select(z => z / high)];
        double start = low / high;
        double OverP(double u)
        {
            double product = 1;
            foreach (double z in poles)
            {
                product *= (z - 1) / (z - u) * ((z + 1) / (z + u));
            }

            return product * product;
        }

        IEnumerable<Mass> inside = Quadrature.Over(start, 1, 2 * Order, poles);
        return Convexity == 0
            ? Form(high, inside, OverP)
            : Form(high, start > 0 ? Quadrature.Over(0, start, 2 * Order, []).Concat(inside) : inside, t =>
                Quadrature
                    .Over(Math.Max(t, start), 1, Convexity, poles)
                    .Sum(node => node.Weight * Math.Pow(node.At - t, Convexity - 1) * OverP(node.At))
            );
    }

    /// <summary>The slope of ln(1 / P).</summary>
    public double LogSlopeOfZeros(double w) => Zeros.Sum(z => 4 * w / ((z - w) * (z + w)));

    private QuadraticForm Form(double reach, IEnumerable<Mass> rule, Func<double, double> kernel) =>
        new(
            reach * reach,
            [
                .. rule.Select(node => new Mass(
                    node.At * node.At,
                    node.Weight * Math.Pow(node.At, Power) * kernel(node.At)
                )),
            ]
        );
}
