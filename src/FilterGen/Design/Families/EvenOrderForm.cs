using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Families;

/// <summary>
/// A family's modified even-order response. A bilinear map of x = w^2 that fixes the band edge takes the lowest
/// reflection zero to the origin, which allows equal ends, or the highest transmission zero to infinity, which a ladder
/// needs. Every ripple keeps its height; the transition band widens a little. With those zeros at x = lowest and
/// x = highest, the map is (x - lowest) / (1 - lowest) times (highest - 1) / (highest - x).
/// </summary>
internal sealed record EvenOrderForm(Family Plain, bool ToOrigin, bool ToInfinity) : Family(Plain.Key, Plain.Title)
{
    private const int MaxRemappings = 200;
    private const double Tolerance = 1e-14;

    public override ImmutableArray<double> NamedZeros => Plain.NamedZeros;

    /// <summary>Whether psi touches zero in the passband, and nowhere else.</summary>
    public static bool HasZeroForOrigin(Characteristic characteristic)
    {
        double[] zeros = ZerosOnAxis(characteristic);
        return zeros.Length > 0 && zeros[0] > 0 && zeros[^1] < 1;
    }

    public override double StopEdge(Characteristic characteristic, double level) =>
        Plain.StopEdge(characteristic, level);

    public override Characteristic Approximate(PrototypeRequest request)
    {
        // Named nulls must land on their frequencies after the map, which itself depends on where they are before it.
        double assumedLowest = 0;
        for (int turn = 0; ; turn++)
        {
            FactoredCharacteristic plain = ApproximateBeforeMap(request, assumedLowest);
            double lowest = ToOrigin ? Math.Pow(ZerosOnAxis(plain).FirstOrDefault(), 2) : 0;
            if (request.Nulls.IsEmpty || Math.Abs(lowest - assumedLowest) < Tolerance || turn == MaxRemappings)
            {
                return ApplyMap(plain, lowest, request.Nulls);
            }

            assumedLowest = lowest;
        }
    }

    /// <summary>The w, ascending, of the reflection zeros that lie on the frequency axis.</summary>
    private static double[] ZerosOnAxis(Characteristic characteristic) =>
        characteristic is FactoredCharacteristic factored
            ? [.. factored.FindReflectionZeros().Where(zero => zero.Real == 0).Select(zero => zero.Imaginary).Order()]
            : [];

    private FactoredCharacteristic ApproximateBeforeMap(PrototypeRequest request, double lowest)
    {
        ImmutableArray<double> nulls = [.. request.Nulls.Select(w => Math.Sqrt(lowest + ((1 - lowest) * w * w)))];
        return (FactoredCharacteristic)Plain.Approximate(request with { Nulls = nulls });
    }

    private FactoredCharacteristic ApplyMap(FactoredCharacteristic plain, double lowest, ImmutableArray<double> nulls)
    {
        double highest = ToInfinity ? Math.Pow(plain.TransmissionZeros[^1], 2) : 0;

        Complex Map(Complex x)
        {
            Complex toInfinity = ToInfinity ? (highest - 1) / (highest - x) : Complex.One;
            return (x - lowest) / (1 - lowest) * toInfinity;
        }

        double MapFrequency(double w) => Math.Sqrt(Map(Math.Pow(w, 2)).Real);

        Complex[] MapReflectionZero(Complex zero)
        {
            if (zero.Real != 0)
            {
                return [Roots.Upper(-Complex.Sqrt(-Map(-zero * zero)))];
            }

            // A conjugate pair that lands on the origin becomes two real roots.
            double w = MapFrequency(zero.Imaginary);
            return zero.Imaginary > 0 && w == 0 ? [Complex.Zero, Complex.Zero] : [new Complex(0, w)];
        }

        IEnumerable<double> stillFinite = plain.TransmissionZeros.SkipLast(ToInfinity ? 1 : 0);
        return new FactoredCharacteristic(
            FactoredNumerator.FromZeros(plain.FindReflectionZeros().SelectMany(MapReflectionZero)),
            transmissionZeros: nulls.IsEmpty ? stillFinite.Select(MapFrequency) : nulls,
            edgeLevel: plain.Level(1)
        );
    }
}
