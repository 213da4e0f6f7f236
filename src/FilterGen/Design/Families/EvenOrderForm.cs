using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Families;

/// <summary>
/// A family's modified even-order response. A bilinear map of x = w^2 that fixes the band edge takes the lowest
/// reflection zero to the origin, which allows equal ends, or the highest transmission zero to infinity, which a ladder
/// needs. Every ripple keeps its height; the transition band widens a little.
/// </summary>
internal sealed record EvenOrderForm(Family Plain, bool ToOrigin, bool ToInfinity) : Family(Plain.Key, Plain.Title)
{
    private const int MaxRemappings = 200;

    public override ImmutableArray<double> NamedZeros => Plain.NamedZeros;

    /// <summary>Whether psi touches zero in the passband, and nowhere else.</summary>
    public static bool HasZeroForOrigin(Characteristic characteristic) =>
        AxisZeros(characteristic) is [> 0, ..] and [.., < 1];

    public override double StopEdge(Characteristic characteristic, double level) =>
        Plain.StopEdge(characteristic, level);

    public override Characteristic Approximate(PrototypeRequest request)
    {
        // Named nulls must land on their frequencies after the map, which itself depends on where they are before it.
        double lowest = 0;
        for (int turn = 0; ; turn++)
        {
            double before = lowest;
            var plain = (FactoredCharacteristic)
                Plain.Approximate(
                    request with
                    {
                        Nulls = [.. request.Nulls.Select(w => Math.Sqrt(before + ((1 - before) * w * w)))],
                    }
                );
            lowest = ToOrigin ? Math.Pow(AxisZeros(plain).FirstOrDefault(), 2) : 0;
            if (request.Nulls.IsEmpty || Math.Abs(lowest - before) < 1e-14 || turn == MaxRemappings)
            {
                return Mapped(plain, lowest, request.Nulls);
            }
        }
    }

    private static double[] AxisZeros(Characteristic characteristic) =>
        characteristic is FactoredCharacteristic factored
            ? [.. factored.ReflectionZeros.Where(zero => zero.Real == 0).Select(zero => zero.Imaginary).Order()]
            : [];

    private FactoredCharacteristic Mapped(FactoredCharacteristic plain, double lowest, ImmutableArray<double> nulls)
    {
        double highest = ToInfinity ? Math.Pow(plain.TransmissionZeros[^1], 2) : 0;
        Complex Map(Complex x) => (x - lowest) / (1 - lowest) * (ToInfinity ? (highest - 1) / (highest - x) : 1);
        double OnAxis(double w) => Math.Sqrt(Map(Math.Pow(w, 2)).Real);
        IEnumerable<Complex> zeros = plain.ReflectionZeros.SelectMany<Complex, Complex>(zero =>
            zero.Real != 0 ? [Roots.Upper(-Complex.Sqrt(-Map(-zero * zero)))]
            : zero.Imaginary > 0 && OnAxis(zero.Imaginary) == 0 ? [0, 0]
            : [new Complex(0, OnAxis(zero.Imaginary))]
        );
        return new(
            new FactoredNumerator(zeros),
            nulls.IsEmpty ? plain.TransmissionZeros.SkipLast(ToInfinity ? 1 : 0).Select(OnAxis) : nulls,
            plain.Level(1)
        );
    }
}
