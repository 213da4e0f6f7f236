using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>A monic polynomial kept as its roots, which gives it full relative accuracy everywhere.</summary>
internal sealed class RootProduct(IEnumerable<Complex> roots)
{
    // The distinct roots are grouped by multiplicity, so that a repeated root is multiplied in only once.
    private readonly (int Multiplicity, Complex[] Roots)[] _groups =
    [
        .. roots
            .CountBy(root => root)
            .GroupBy(counted => counted.Value, counted => counted.Key)
            .Select(group => (group.Key, group.ToArray())),
    ];

    /// <summary>The natural logarithm, with the phase right to a whole turn.</summary>
    public Complex Log(Complex x)
    {
        Complex sum = 0;
        foreach ((int multiplicity, Complex[] distinct) in _groups)
        {
            var product = new ScaledProduct();
            foreach (Complex root in distinct)
            {
                product.Multiply(x - root);
            }

            Complex log = product.Log;
            sum += new Complex(multiplicity * log.Real, multiplicity * log.Imaginary);
        }

        return sum;
    }

    /// <summary>The slope of <see cref="Log"/>.</summary>
    public Complex LogSlope(Complex x)
    {
        Complex sum = 0;
        foreach ((int multiplicity, Complex[] distinct) in _groups)
        {
            foreach (Complex root in distinct)
            {
                sum += multiplicity * Aberth.Reciprocal(x - root);
            }
        }

        return sum;
    }
}
