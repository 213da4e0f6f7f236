namespace FilterGen.Numerics;

/// <summary>
/// The modulus k of the Jacobi elliptic functions, with k^2 + k'^2 = 1, quarter periods K and K', and nome
/// q = exp(-pi K'/K). Both k and k' are carried, because forming 1 - k^2 loses whichever is small.
/// </summary>
internal readonly record struct EllipticModulus(double Value, double Complement)
{
    // Below these, the terms in k^2 are lost in rounding.
    private const double NegligibleLogModulus = -20;
    private const double NegligibleModulus = 1e-9;

    private const int ThetaFactors = 8;
    private const int MeanSteps = 16;

    /// <summary>
    /// ln q for the modulus exp(<paramref name="logModulus"/>), which may be far below the range of a double.
    /// </summary>
    public static double LogNome(double logModulus)
    {
        if (logModulus < NegligibleLogModulus)
        {
            // q = k^2/16 (1 + O(k^2)).
            return (2 * logModulus) - Math.Log(16);
        }

        double complement = Math.Sqrt(-NearZero.ExpMinusOne(2 * logModulus));
        return -Math.PI * ArithmeticGeometricMean(complement) / ArithmeticGeometricMean(Math.Exp(logModulus));
    }

    public static EllipticModulus FromLogNome(double logNome)
    {
        if (logNome > -Math.PI)
        {
            // The theta products converge fast only for a small nome, and ln q ln q' = pi^2.
            EllipticModulus other = FromLogNome(Math.Min(Math.PI * Math.PI / logNome, -Math.PI));
            return new(other.Complement, other.Value);
        }

        double value = 4 * Math.Exp(logNome / 2);
        double complement = 1;
        for (int m = 1; m <= ThetaFactors; m++)
        {
            double odd = Math.Exp(((2 * m) - 1) * logNome);
            double even = Math.Exp(2 * m * logNome);
            value *= Math.Pow((1 + even) / (1 + odd), 4);
            complement *= Math.Pow((1 - odd) / (1 + odd), 4);
        }

        return new(value, complement);
    }

    /// <summary>cd(u K, k), by Landen's descending transformation.</summary>
    public double Cd(double u)
    {
        if (Value < NegligibleModulus)
        {
            return double.CosPi(u / 2);
        }

        var next = new EllipticModulus(
            Math.Pow(Value / (1 + Complement), 2),
            2 * Math.Sqrt(Complement) / (1 + Complement)
        );
        double inner = next.Cd(u);
        return (1 + next.Value) * inner / (1 + (next.Value * inner * inner));
    }

    /// <summary>The arithmetic-geometric mean of 1 and b, which is pi / 2K for k' = b.</summary>
    private static double ArithmeticGeometricMean(double b)
    {
        double a = 1;
        for (int step = 0; step < MeanSteps; step++)
        {
            double geometric = Math.Sqrt(a * b);
            a = (a + b) / 2;
            b = geometric;
        }

        return a;
    }
}
