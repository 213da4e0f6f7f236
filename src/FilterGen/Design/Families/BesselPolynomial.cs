using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Families;

/// <summary>
/// Finds the roots s_i of the reverse Bessel polynomial of order n. Its coefficients lose them beyond order 25, but its
/// differential equation gives a well-conditioned system: the sum over j of 1 / (s_i - s_j) is 1 + n / s_i.
/// </summary>
internal static class BesselPolynomial
{
    private const int MaxNewtonSteps = 20;
    private const double Tolerance = 1e-10;
    private const int StepsPerEstimate = 8;

    /// <summary>All n roots, by Newton's method on the system.</summary>
    public static Complex[] FindRoots(int order)
    {
        Complex[] roots = [.. Roots.WithConjugates(AsymptoticRoots(order))];
        for (int iteration = 0; iteration < MaxNewtonSteps; iteration++)
        {
            Complex[] step = NewtonStep(roots, order);
            roots = [.. roots.Zip(step, (root, change) => root - change)];
            if (step.All(change => change.Magnitude < Tolerance))
            {
                break;
            }
        }

        return roots;
    }

    private static Complex[] NewtonStep(Complex[] s, int order)
    {
        Complex Residual(int i) => Aberth.Repulsion(s, i) - 1 - (order / s[i]);
        Complex OffDiagonal(int i, int j) => i == j ? 0 : 1 / ((s[i] - s[j]) * (s[i] - s[j]));

        Matrix<Complex> jacobian = CreateMatrix.Dense(order, order, OffDiagonal);
        jacobian.SetDiagonal(CreateVector.Dense(order, i => order / (s[i] * s[i])) - jacobian.RowSums());
        return jacobian.LU().Solve(CreateVector.Dense(order, Residual)).ToArray();
    }

    /// <summary>
    /// Estimates of the real and upper roots: s = -(n + 1/2) v, where
    /// sqrt(1 + v^2) + ln(v / (1 + sqrt(1 + v^2))) = j pi k / (n + 1/2), and k is whole for an odd n and a half more
    /// for an even one.
    /// </summary>
    private static IEnumerable<Complex> AsymptoticRoots(int order)
    {
        // Newton's method starts near the solution for k = 0, and each later k starts from the one before.
        Complex v = 0.66;
        for (double k = order % 2 == 1 ? 0 : 0.5; k < order / 2.0; k++)
        {
            var rightSide = new Complex(0, Math.PI * k / (order + 0.5));
            for (int step = 0; step < StepsPerEstimate; step++)
            {
                Complex radical = Complex.Sqrt(1 + (v * v));
                Complex residual = radical + Complex.Log(v / (1 + radical)) - rightSide;
                v -= residual * v / radical;
            }

            yield return Roots.Upper(-(order + 0.5) * v);
        }
    }
}
