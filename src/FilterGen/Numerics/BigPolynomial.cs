using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>A real polynomial in extended precision, constant term first.</summary>
internal sealed class BigPolynomial(IEnumerable<BigReal> coefficients)
{
    // A few sweeps polish roots that doubles have found. A need for more would mean that the precision is too low.
    private const int MaxPreciseSweeps = 40;

    // Starting points on a smaller circle, relative to its centre, would be hard to tell apart.
    private const double MinRelativeRadius = 1e-9;

    public ImmutableArray<BigReal> Coefficients { get; } = [.. coefficients];

    public int Degree => Coefficients.Length - 1;

    public BigReal Leading => Coefficients[^1];

    private BigReal Zero => Coefficients[0].AtSamePrecision(0);

    public BigReal this[int power] => power >= 0 && power <= Degree ? Coefficients[power] : Zero;

    public static BigPolynomial operator +(BigPolynomial a, BigPolynomial b) =>
        Of(Math.Max(a.Degree, b.Degree), power => a[power] + b[power]);

    public static BigPolynomial operator -(BigPolynomial a, BigPolynomial b) =>
        Of(Math.Max(a.Degree, b.Degree), power => a[power] - b[power]);

    public static BigPolynomial operator *(BigPolynomial a, BigReal factor) => Of(a.Degree, power => a[power] * factor);

    public static BigPolynomial operator *(BigPolynomial a, BigPolynomial b) =>
        Of(a.Degree + b.Degree, power => CoefficientOfProduct(a, b, power));

    /// <summary>The monic polynomial with each real root, and each other root together with its conjugate.</summary>
    public static BigPolynomial WithRoots(IEnumerable<Complex> roots, int bits)
    {
        var one = new BigReal(1, bits);
        var product = new BigPolynomial([one]);
        foreach (Complex root in roots)
        {
            if (root.Imaginary != 0)
            {
                BigReal squaredMagnitude = (one * root.Real * root.Real) + (one * root.Imaginary * root.Imaginary);
                product *= new BigPolynomial([squaredMagnitude, one * (-2 * root.Real), one]);
            }
            else if (root.Real != 0)
            {
                product *= new BigPolynomial([one * -root.Real, one]);
            }
            else
            {
                product = product.TimesVariable();
            }
        }

        return product;
    }

    public BigPolynomial TimesVariable() => new([Zero, .. Coefficients]);

    /// <summary>q(-s), with the sign that keeps the leading coefficient.</summary>
    public BigPolynomial Mirrored() => Of(Degree, power => Alternate(this[power], Degree - power));

    public BigPolynomial Truncated(int degree) => new(Coefficients.Take(degree + 1));

    public BigReal At(double x) => Coefficients.Reverse().Aggregate((value, coefficient) => (value * x) + coefficient);

    /// <summary>
    /// The value at a complex point. It is that of the remainder after division by the real quadratic with the root x,
    /// which takes half the work of Horner's rule in complex numbers.
    /// </summary>
    public BigComplex At(BigComplex x)
    {
        BigReal twiceReal = x.Real + x.Real;
        BigReal squaredMagnitude = x.SquaredMagnitude;

        // The remainder so far is linear * x + constant.
        BigReal linear = Zero;
        BigReal constant = Leading;
        for (int power = Degree - 1; power >= 0; power--)
        {
            BigReal nextLinear = constant + (linear * twiceReal);
            constant = Coefficients[power] - (linear * squaredMagnitude);
            linear = nextLinear;
        }

        return new(constant + (linear * x.Real), linear * x.Imaginary);
    }

    /// <summary>Every root, to the accuracy of a double.</summary>
    /// <param name="estimates">A starting point for each.</param>
    public Complex[] Roots(IEnumerable<Complex> estimates)
    {
        BigPolynomial slope = Derivative();
        var zero = new BigComplex(Zero, Zero);
        Complex LogarithmicSlope(Complex x)
        {
            BigComplex precise = zero.AtSamePrecision(x);
            return (slope.At(precise) / At(precise)).ToComplex();
        }

        return Aberth.Solve(estimates, LogarithmicSlope);
    }

    /// <summary>Every root, from a circle around their mean.</summary>
    public Complex[] Roots()
    {
        double centre = Degree == 0 ? 0 : -(this[Degree - 1] / Leading).ToDouble() / Degree;

        // The product of the roots' distances from the centre is |q(centre) / Leading|.
        double geometricMeanDistance = Math.Pow(2, (At(centre).Exponent - Leading.Exponent) / Degree);
        double radius = Math.Max(geometricMeanDistance, MinRelativeRadius * Math.Abs(centre));
        return Roots(Aberth.Circle(radius > 0 ? radius : 1, Degree).Select(offset => centre + offset));
    }

    /// <summary>The quotient by s^2 + <paramref name="constant"/>; the remainder is dropped.</summary>
    public BigPolynomial OverQuadratic(BigReal constant)
    {
        BigReal[] quotient = [.. Coefficients.Skip(2)];
        for (int power = quotient.Length - 3; power >= 0; power--)
        {
            quotient[power] -= constant * quotient[power + 2];
        }

        return new(quotient);
    }

    /// <summary>|q(jw)|^2 of this polynomial q(s), as a polynomial in x = w^2.</summary>
    public BigPolynomial SquaredMagnitude()
    {
        // q(s) q(-s) has even powers only, and s^2 = -x.
        BigPolynomial product = this * Of(Degree, power => Alternate(this[power], power));
        return Of(Degree, power => Alternate(product[2 * power], power));
    }

    /// <summary>
    /// The inverse of <see cref="SquaredMagnitude"/>: the q(s) with its roots in the left half plane. This polynomial
    /// must have simple roots and be positive for x >= 0.
    /// </summary>
    /// <param name="estimates">A starting point in x for every root.</param>
    public BigPolynomial SpectralFactor(IEnumerable<Complex> estimates)
    {
        BigReal one = Zero.AtSamePrecision(1);
        var factor = new BigPolynomial([Leading.Sqrt()]);
        foreach (BigComplex x in PreciseRoots(estimates))
        {
            // With x = -s^2, |s|^2 = |x| and (2 Re s)^2 = 2 (|x| - Re x).
            BigReal magnitude = x.SquaredMagnitude.Sqrt();
            bool isReal = x.Imaginary.Exponent < x.Real.Exponent - (one.Bits / 3);
            if (isReal)
            {
                factor *= new BigPolynomial([magnitude.Sqrt(), one]);
            }
            else if (x.Imaginary.Sign > 0)
            {
                factor *= new BigPolynomial([magnitude, ((magnitude - x.Real) * 2).Sqrt(), one]);
            }
        }

        return factor;
    }

    private static BigPolynomial Of(int degree, Func<int, BigReal> coefficient) =>
        new(Enumerable.Range(0, degree + 1).Select(coefficient));

    private static BigReal CoefficientOfProduct(BigPolynomial a, BigPolynomial b, int power)
    {
        BigReal sum = a.Zero;
        for (int i = Math.Max(0, power - b.Degree); i <= Math.Min(a.Degree, power); i++)
        {
            sum += a[i] * b[power - i];
        }

        return sum;
    }

    /// <summary>The value times (-1)^power.</summary>
    private static BigReal Alternate(BigReal value, int power) => power % 2 == 0 ? value : -value;

    private BigPolynomial Derivative() =>
        Degree == 0 ? new([Zero]) : Of(Degree - 1, power => this[power + 1] * (power + 1));

    /// <summary>Every root in extended precision, by the <see cref="Aberth"/> iteration.</summary>
    private BigComplex[] PreciseRoots(IEnumerable<Complex> estimates)
    {
        BigPolynomial slope = Derivative();
        Complex[] rough = [.. estimates];
        BigComplex[] roots = [.. rough.Select(new BigComplex(Zero, Zero).AtSamePrecision)];
        bool Improve(int i)
        {
            BigComplex newtonStep = At(roots[i]) / slope.At(roots[i]);

            // The repulsion only steers, so doubles are enough for it.
            BigComplex repulsion = newtonStep.AtSamePrecision(Aberth.Repulsion(rough, i));
            BigComplex step = newtonStep / (newtonStep.AtSamePrecision(1) - (newtonStep * repulsion));
            roots[i] -= step;
            rough[i] = roots[i].ToComplex();
            return step.Exponent < roots[i].Exponent - (Zero.Bits / 2);
        }

        Aberth.Sweep(roots.Length, Improve, MaxPreciseSweeps);
        return roots;
    }
}
