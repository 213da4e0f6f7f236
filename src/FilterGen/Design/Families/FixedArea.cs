using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FilterGen.Design.Families;

/// <summary>
/// Problem A2. In the basis that is orthonormal under the passband's energy, W(1) = 1 is a plane and the area a sphere.
/// The goal is a product of two linear forms, and its greatest value on their intersection is a trust-region problem.
/// </summary>
internal static class FixedArea
{
    /// <summary>The roots of the best W; see <see cref="ConvexProblem"/>.</summary>
    public static double[] Solve(ConvexProblem problem, ConvexGoal goal, double area)
    {
        QuadraticForm energy = problem.Energy(0, 1);
        OrthogonalPolynomials basis = problem.Basis(energy);
        (Vector<double> edge, _, double logScale) = basis.At(1);
        double least = energy.Masses.Sum(mass => mass.Weight) / edge.DotProduct(edge) * Math.Exp(-2 * logScale),
            spare = (area / least) - 1;
        if (spare < -1e-9 || (problem.Degree == 0 && spare > 1e-9))
        {
            throw CannotMeetException.OutOfRange(
                "area",
                Invariant($"at order {problem.Order} this must be ")
                    + Invariant($"{Quantity.Rounded(least, 12)}{(problem.Degree == 0 ? "" : " or more")}, ")
                    + "the area of the mal filter",
                "Change it, or raise the order."
            );
        }

        // The roots move as the square root of the spare area, which would magnify the rounding of an exact minimum.
        Vector<double> centre = edge.Normalize(2);
        if (spare < 1e-13 || problem.Degree == 0)
        {
            return basis.Roots(centre);
        }

        Matrix<double> plane = centre.ToColumnMatrix().QR(QRMethod.Full).Q.RemoveColumn(0),
            form = Form(problem, goal, basis);
        Evd<double> axes = (plane.Transpose() * form * plane).Evd(Symmetricity.Symmetric);
        Vector<double> curvatures = axes.D.Diagonal(),
            gradient = (plane * axes.EigenVectors).Transpose() * form * centre;
        Vector<double> Offset(double logShift) =>
            gradient.PointwiseDivide(curvatures.Maximum() - curvatures + Math.Exp(logShift));
        Vector<double> offset = Offset(
            Search.Boundary(logShift => Offset(logShift).L2Norm() > Math.Sqrt(spare), -200, 200, halvings: 64)
        );
        return basis.Roots(centre + (plane * axes.EigenVectors * offset));
    }

    private static Matrix<double> Form(ConvexProblem problem, ConvexGoal goal, OrthogonalPolynomials basis)
    {
        if (goal is not GreatestSlope slope)
        {
            return CreateMatrix.Dense(problem.Degree + 1, problem.Degree + 1, (i, j) =>
                i == problem.Degree && j == i ? 1.0 : 0
            );
        }

        // psi = w^Power W(w^2)^2 / P, so psi' is W times this other form.
        double w = slope.At;
        (Vector<double> values, Vector<double> slopes, _) = basis.At(w * w);
        Vector<double> other =
            (slopes * (4 * w)) + (values * ((problem.Power / w) + slope.Checked(problem).LogSlopeOfZeros(w)));
        Matrix<double> product = values.Normalize(2).OuterProduct(other.Normalize(2));
        return product + product.Transpose();
    }
}
