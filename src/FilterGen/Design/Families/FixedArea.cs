using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FilterGen.Design.Families;

/// <summary>
/// Solves for a convex filter with i = 0 whose psi has a given integral over the passband (Michalik's problem A2). In
/// the basis that is orthonormal under the passband's energy, W(1) = 1 is a plane and the area a sphere. The goal is a
/// product of two linear forms, and its greatest value on their intersection is a trust-region problem.
/// </summary>
internal static class FixedArea
{
    // Both limits apply to the spare area, which is relative to the least.
    private const double AreaTolerance = 1e-9;
    private const double MinSpareArea = 1e-13;

    private const double MaxLogShift = 200;

    /// <summary>The roots of the best W; see <see cref="ConvexProblem"/>.</summary>
    public static double[] Solve(ConvexProblem problem, ConvexGoal goal, double area)
    {
        QuadraticForm energy = problem.EnergyOver(0, 1);
        OrthogonalPolynomials basis = problem.OrthonormalBasis(energy);
        (Vector<double> atEdge, _, double logScale) = basis.At(1);
        double leastArea = energy.Masses.Sum(mass => mass.Weight) / atEdge.DotProduct(atEdge) * Math.Exp(-2 * logScale);
        double spareArea = (area / leastArea) - 1;
        bool hasNoFreedom = problem.Degree == 0;
        if (spareArea < -AreaTolerance || (hasNoFreedom && spareArea > AreaTolerance))
        {
            string orMore = hasNoFreedom ? "" : " or more";
            throw CannotMeetException.OutOfRange(
                "area",
                Invariant($"at order {problem.Order} this must be {Quantity.Rounded(leastArea, 12)}{orMore}, ")
                    + "the area of the mal filter",
                "Change it, or raise the order."
            );
        }

        // The roots move as the square root of the spare area, which would magnify the rounding of an exact minimum.
        Vector<double> centre = atEdge.Normalize(2);
        if (spareArea < MinSpareArea || hasNoFreedom)
        {
            return basis.Roots(centre);
        }

        Matrix<double> objective = goal is GreatestSlope slope
            ? SlopeForm(problem, slope, basis)
            : LeadingForm(problem);
        return basis.Roots(MaximiseOnSphere(objective, centre, radius: Math.Sqrt(spareArea)));
    }

    /// <summary>
    /// The point that makes a quadratic form greatest, among those that lie <paramref name="radius"/> from a unit
    /// vector in the plane that is normal to it.
    /// </summary>
    private static Vector<double> MaximiseOnSphere(Matrix<double> form, Vector<double> centre, double radius)
    {
        Matrix<double> plane = centre.ToColumnMatrix().QR(QRMethod.Full).Q.RemoveColumn(0);
        Evd<double> inPlane = (plane.Transpose() * form * plane).Evd(Symmetricity.Symmetric);
        Matrix<double> axes = plane * inPlane.EigenVectors;
        Vector<double> curvatures = inPlane.D.Diagonal();
        Vector<double> gradient = axes.Transpose() * form * centre;

        // The Lagrange multiplier exceeds the greatest curvature by a shift, and the offset shrinks as that grows.
        Vector<double> Offset(double logShift) =>
            gradient.PointwiseDivide(curvatures.Maximum() - curvatures + Math.Exp(logShift));

        double onSphere = ScalarSearch.Boundary(
            logShift => Offset(logShift).L2Norm() > radius,
            -MaxLogShift,
            MaxLogShift,
            halvings: 64
        );
        return centre + (axes * Offset(onSphere));
    }

    /// <summary>The square of W's coefficient of the highest basis polynomial.</summary>
    private static Matrix<double> LeadingForm(ConvexProblem problem)
    {
        Matrix<double> form = CreateMatrix.Dense<double>(problem.Degree + 1, problem.Degree + 1);
        form[problem.Degree, problem.Degree] = 1;
        return form;
    }

    /// <summary>
    /// psi = w^Power W(w^2)^2 / P, so psi' is proportional to W times (4 w W' + (Power / w - P'/P) W).
    /// </summary>
    private static Matrix<double> SlopeForm(ConvexProblem problem, GreatestSlope slope, OrthogonalPolynomials basis)
    {
        slope.RequireBelowZeros(problem);
        double w = slope.At;
        (Vector<double> values, Vector<double> slopes, _) = basis.At(w * w);
        double logSlopeOfRest = (problem.Power / w) + problem.LogSlopeOfZeros(w);
        Vector<double> secondFactor = (slopes * (4 * w)) + (values * logSlopeOfRest);
        Matrix<double> product = values.Normalize(2).OuterProduct(secondFactor.Normalize(2));
        return product + product.Transpose();
    }
}
