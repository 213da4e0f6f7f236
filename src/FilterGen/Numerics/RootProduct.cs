using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>A monic polynomial kept as its roots, which gives it full relative accuracy everywhere.</summary>
internal sealed class RootProduct(IEnumerable<Complex> roots)
{
    private readonly (int Times, Complex[] Roots)[] _groups =
    [
        .. roots
            .CountBy(root => root)
            .GroupBy(root => root.Value, root => root.Key)
            .Select(group => (group.Key, group.ToArray())),
    ];

    /// <summary>The natural logarithm, with the phase right to a whole turn.</summary>
    public Complex Log(Complex x)
    {
        Complex sum = 0;
        foreach ((int times, Complex[] distinct) in _groups)
        {
            var product = new ScaledProduct();
            foreach (Complex root in distinct)
            {
                product.Multiply(x - root);
            }

            Complex log = product.Log;
            sum += new Complex(times * log.Real, times * log.Imaginary);
        }

        return sum;
    }

    /// <summary>The slope of <see cref="Log"/>.</summary>
    public Complex LogSlope(Complex x)
    {
        Complex sum = 0;
        foreach ((int times, Complex[] distinct) in _groups)
        {
            foreach (Complex root in distinct)
            {
                sum += times * Aberth.Reciprocal(x - root);
            }
        }

        return sum;
    }
}
