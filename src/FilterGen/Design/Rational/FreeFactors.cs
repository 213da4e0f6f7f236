using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Rational;

/// <summary>
/// The zeros and poles that a fit moves, in a form that keeps them inside the unit circle. With v = (z - 1) / (z + 1),
/// a factor is v + k or v^2 + a v + b, and the parameters are the logarithms of k, a and b. With S = sin^2(pi f / fs)
/// and C = 1 - S, its squared magnitude in z is a constant times S + k^2 C or (b C - S)^2 + a^2 S C. A pair of roots
/// can so pass freely between real and complex.
/// </summary>
internal sealed class FreeFactors
{
    private readonly ImmutableArray<Factor> _factors;

    private FreeFactors(ImmutableArray<Factor> factors) => _factors = factors;

    public int ParameterCount => _factors.Sum(factor => factor.Degree);

    /// <param name="roots">All inside the unit circle.</param>
    public static FreeFactors From(DigitalRoots roots) =>
        new([.. FactorsOf(roots.Zeros, sign: 1), .. FactorsOf(roots.Poles, sign: -1)]);

    public DigitalRoots FindRoots() => new(RootsWith(sign: 1), RootsWith(sign: -1));

    /// <summary>These factors with a step added to their parameters.</summary>
    public FreeFactors Moved(ReadOnlySpan<double> step)
    {
        var moved = ImmutableArray.CreateBuilder<Factor>(_factors.Length);
        foreach (Factor factor in _factors)
        {
            double b = factor.Degree == 2 ? factor.B * Math.Exp(step[1]) : 0;
            moved.Add(factor with { A = factor.A * Math.Exp(step[0]), B = b });
            step = step[factor.Degree..];
        }

        return new(moved.MoveToImmutable());
    }

    /// <summary>The logarithm of the gain, less a constant, where sin^2(pi f / fs) is <paramref name="s"/>.</summary>
    public double LogGain(double s)
    {
        double power = 1;
        foreach (Factor factor in _factors)
        {
            power = factor.Sign > 0 ? power * factor.Power(s) : power / factor.Power(s);
        }

        return Math.Log(power) / 2;
    }

    /// <summary>Writes the slope of <see cref="LogGain"/> against each parameter.</summary>
    public void WriteSlopes(double s, Span<double> slopes)
    {
        double c = 1 - s;
        foreach (Factor factor in _factors)
        {
            double scale = factor.Sign * c / factor.Power(s);
            if (factor.Degree == 1)
            {
                slopes[0] = scale * factor.A * factor.A;
            }
            else
            {
                slopes[0] = scale * factor.A * factor.A * s;
                slopes[1] = scale * factor.B * ((factor.B * c) - s);
            }

            slopes = slopes[factor.Degree..];
        }
    }

    private static IEnumerable<Factor> FactorsOf(ImmutableArray<Complex> roots, int sign)
    {
        static Complex Negated(Complex z) => (1 - z) / (1 + z);

        IEnumerable<Factor> pairs = roots
            .Where(root => !root.IsReal())
            .Select(Negated)
            .Select(k => new Factor(sign, Degree: 2, 2 * k.Real, k.Magnitude * k.Magnitude));
        IEnumerable<Factor> reals = roots
            .Where(root => root.IsReal())
            .Select(root => Negated(root).Real)
            .OrderDescending()
            .Chunk(2)
            .Select(k => new Factor(sign, k.Length, k.Sum(), k.Length == 2 ? k[0] * k[1] : 0));
        return pairs.Concat(reals);
    }

    private ImmutableArray<Complex> RootsWith(int sign) =>
        [
            .. _factors
                .Where(factor => factor.Sign == sign)
                .SelectMany(factor => Factors.RootsOf([1, factor.A, factor.B]))
                .Select(v => (1 + v) / (1 - v)),
        ];

    /// <summary>v + A, or v^2 + A v + B; in the numerator for a sign of 1, and in the denominator for -1.</summary>
    private readonly record struct Factor(int Sign, int Degree, double A, double B)
    {
        public double Power(double s)
        {
            double c = 1 - s;
            double real = (B * c) - s;
            return Degree == 1 ? s + (A * A * c) : (real * real) + (A * A * s * c);
        }
    }
}
