using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// The polynomials G = (x - b)^(n-k) Q(x) and P whose ratio is the g of <see cref="FlatBeyondOrigin"/>. Logarithms are
/// of their magnitudes, scaled to 1 at the band edge.
/// </summary>
internal sealed class FlatTerm
{
    private const int BitsForDoubles = 128;

    private readonly ImmutableArray<double> _zeros;

    // The coefficients of Q, lowest first.
    private readonly double[] _q;

    private FlatTerm(int order, int flatness, double flatAt, ImmutableArray<double> zeros, double[] q)
    {
        Order = order;
        Flatness = flatness;
        FlatAt = flatAt;
        _zeros = zeros;
        _q = q;
    }

    public int Order { get; }

    /// <summary>The degree k of Q.</summary>
    public int Flatness { get; }

    public double FlatAt { get; }

    /// <summary>The flat point in x.</summary>
    public double B => FlatAt * FlatAt;

    /// <summary>The multiplicity n - k of the root at the flat point.</summary>
    public int Power => Order - Flatness;

    /// <summary>Whether g is negative below the flat point, and so least at the origin.</summary>
    public bool ChangesSign => Power % 2 == 1;

    public static FlatTerm Expand(int order, int flatness, double flatAt, ImmutableArray<double> zeros)
    {
        BigPolynomial exact = ExpandQ(order - flatness, flatness, flatAt * flatAt, zeros, BitsForDoubles);
        double[] q = [.. exact.Coefficients.Select(c => c.ToDouble())];
        if (q[^1] <= 0 || q.Sum() <= 0)
        {
            throw Negative("at high frequencies");
        }

        return new FlatTerm(order, flatness, flatAt, zeros, q);
    }

    /// <summary>The refusal of zeros that make psi negative somewhere.</summary>
    public static CannotMeetException Negative(string where) =>
        CannotMeetException.OutOfRange(
            "flatness",
            $"with these zeros psi would be negative {where}",
            "Lower the flatness, or move the zeros further out."
        );

    public BigPolynomial P(int bits) => ExpandP(_zeros, bits);

    public BigPolynomial Q(int bits) => ExpandQ(Power, Flatness, B, _zeros, bits);

    public double LogP(double x) => 2 * _zeros.Sum(z => Math.Log(Math.Abs(((z * z) - x) / ((z * z) - 1))));

    public (double Log, int Sign) LogG(double x)
    {
        // Above the edge, Q is evaluated in 1/x so that it cannot overflow, and x^k is put back as a logarithm.
        double q = x <= 1 ? _q.Reverse().Aggregate((sum, c) => (sum * x) + c) : _q.Aggregate((sum, c) => (sum / x) + c);
        double logRootFactor = Power * Math.Log(Math.Abs(x - B) / (1 - B));
        double logQ = Math.Log(Math.Abs(q) / _q.Sum());
        double logRescaling = Flatness * Math.Log(Math.Max(x, 1));
        int signOfRootFactor = x < B && ChangesSign ? -1 : 1;
        return (logRootFactor + logQ + logRescaling, signOfRootFactor * Math.Sign(q));
    }

    private static BigPolynomial ExpandP(ImmutableArray<double> zeros, int bits) =>
        BigPolynomial.WithRoots(zeros.SelectMany(z => new Complex[] { z * z, z * z }), bits);

    /// <summary>Q is the start of the Taylor series of P / (1 - x/b)^(n-k), times b^k so that b may be zero.</summary>
    private static BigPolynomial ExpandQ(int power, int degree, double b, ImmutableArray<double> zeros, int bits)
    {
        // Each step multiplies the binomial series so far by b, and adds its next term.
        List<BigReal> series = [new BigReal(1, bits)];
        for (int j = 0; j < degree; j++)
        {
            BigReal next = series[^1] * (power + j) / (j + 1);
            series = [.. series.Select(c => c * b), next];
        }

        BigPolynomial p = ExpandP(zeros, bits);
        return (new BigPolynomial(series) * p).Truncated(degree) * (p.Leading / p[0]);
    }
}
