using System.Numerics;
using CsCheck;
using FilterGen.Numerics;
using FilterGen.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Tests.Numerics;

public class NumericsTests
{
    [Theory]
    [InlineData(1, 0.70710678118654752)] // the singular moduli, where K'/K = sqrt(r)
    [InlineData(2, 0.41421356237309505)]
    [InlineData(4, 0.17157287525380990)]
    [InlineData(0.25, 0.98517143100941604)]
    public void NomeAndModulusMatchTheSingularValues(double r, double modulus)
    {
        Assert.Equal(modulus, EllipticModulus.FromLogNome(-Math.PI * Math.Sqrt(r)).Value, 1e-15);
        Assert.Equal(-Math.PI * Math.Sqrt(r), EllipticModulus.LogNome(Math.Log(modulus)), 1e-14);
    }

    [Fact]
    public void CdAtHalfAQuarterPeriodHasItsClosedForm() =>
        Generators
            .Logarithmic(0.3, 100)
            .Holds(50, minusLogNome =>
            {
                EllipticModulus modulus = EllipticModulus.FromLogNome(-minusLogNome);
                Assert.Equal(1 / Math.Sqrt(1 + modulus.Complement), modulus.Cd(0.5), 1e-14);
            });

    [Fact]
    public void SpectralFactorUndoesSquaredMagnitudeBeyondDoublePrecision()
    {
        // (s + 3)(s^2 + s + 2), whose roots in x = -s^2 are -9 and 1.5 +- 1.32j.
        var q = new BigPolynomial(new double[] { 6, 5, 4, 1 }.Select(c => new BigReal(c, 300)));
        BigPolynomial found = q.SquaredMagnitude()
            .SpectralFactor([new Complex(-7, 0.1), new Complex(1, 1), new Complex(2, -1)]);
        Assert.All((found - q).Coefficients, error => Assert.True(error.Exponent < -250));
    }

    [Fact]
    public void BandMatrixSolvesAsADenseOneDoes() =>
        Gen
            .Double.Unit.Array[128]
            .Holds(20, values =>
            {
                // A zero diagonal forces row exchanges.
                var dense = CreateMatrix.Dense(8, 8, (i, j) =>
                    i == j || Math.Abs(i - j) > 2 ? 0 : new Complex(values[(8 * i) + j], values[64 + (8 * i) + j] - 0.5)
                );
                var band = new BandMatrix(8, 2);
                foreach (
                    (int i, int j, Complex value) in dense
                        .EnumerateIndexed(Zeros.Include)
                        .Where(entry => entry.Item3 != 0)
                )
                {
                    band[i, j] = value;
                }

                Complex[] solution = [.. Enumerable.Repeat(Complex.One, 8)];
                band.SolveInPlace(solution);
                Assert.All(dense * CreateVector.Dense(solution), value =>
                    Assert.InRange((value - 1).Magnitude, 0, 1e-11)
                );
            });

    [Fact]
    public void MaximumFindsAPeakBetweenGridPoints() =>
        Assert.Equal(1, ScalarSearch.Maximum(Math.Sin, [0, 1, 2.5, 3]), 1e-12);

    [Theory]
    [InlineData(3400, "3.4 kHz")]
    [InlineData(999.9999999999, "1 kHz")]
    [InlineData(1.5e9, "1.5 GHz")]
    [InlineData(0.5, "0.5 Hz")]
    public void FrequenciesGetAPrefix(double hertz, string text) => Assert.Equal(text, Quantity.Hertz(hertz));
}
