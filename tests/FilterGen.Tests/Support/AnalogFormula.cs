using System.Numerics;

namespace FilterGen.Tests.Support;

/// <summary>An H(s) as a specification writes it, evaluated straight from its definition.</summary>
/// <param name="Zeros">Each is [f] or [re, im].</param>
/// <param name="Poles">Likewise.</param>
/// <param name="UnityHz">Where the gain is 1.</param>
internal sealed record AnalogFormula(double[][] Zeros, double[][] Poles, double UnityHz)
{
    public string Keys =>
        Invariant($"family = 'analog'; zeros_hz = {Text(Zeros)}; poles_hz = {Text(Poles)}; unity_at = {UnityHz:R}");

    public Complex Gain(double hertz) => Unscaled(hertz) / Unscaled(UnityHz).Magnitude;

    public double Db(double hertz) => 20 * Math.Log10(Gain(hertz).Magnitude);

    /// <summary>The gain of sections, from their coefficients alone.</summary>
    public static Complex GainOf(IEnumerable<SecondOrderSection> sections, double cycles)
    {
        Complex delay = Complex.FromPolarCoordinates(1, -Math.Tau * cycles);
        return sections.Aggregate(Complex.One, (gain, s) =>
            gain * (s.B0 + (delay * (s.B1 + (delay * s.B2)))) / (1 + (delay * (s.A1 + (delay * s.A2))))
        );
    }

    private static string Text(double[][] roots) =>
        $"[{string.Join(", ", roots.Select(root => root is [double f] ? Invariant($"{f:R}") : Spec.List(root)))}]";

    private static Complex Product(double[][] roots, Complex s) =>
        roots.Aggregate(Complex.One, (product, root) =>
            product * (root is [double re, double im] ? ((s - re) * (s - re)) + (im * im) : s + root[0])
        );

    private Complex Unscaled(double hertz) => Product(Zeros, new(0, hertz)) / Product(Poles, new(0, hertz));
}
