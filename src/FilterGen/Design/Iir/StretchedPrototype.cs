using FilterGen.Design.Families;
using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Iir;

/// <summary>
/// An approximation with a frequency scale: its loss at w is that of the characteristic at w * Stretch.
/// </summary>
internal sealed record StretchedPrototype(Characteristic Characteristic, double Stretch)
{
    private const int MaxIterations = 1000;
    private const double Tolerance = 1e-13;

    /// <summary>
    /// The approximation whose loss reaches <paramref name="level"/> at <paramref name="edge"/>.
    /// </summary>
    public static StretchedPrototype Fit(Family family, PrototypeRequest request, double level, double edge)
    {
        if (request.Nulls.IsEmpty)
        {
            Characteristic characteristic = family.Approximate(request);
            return new StretchedPrototype(characteristic, characteristic.Crossing(level) / edge);
        }

        // Named nulls must stay where they are, so the shape and the stretch depend on each other.
        double stretch = 1 / edge;
        for (int turn = 0; turn < MaxIterations; turn++)
        {
            ImmutableArray<double> nulls = [.. request.Nulls.Select(w => w * stretch)];
            Characteristic characteristic = family.Approximate(request with { Nulls = nulls });
            double needed = characteristic.Crossing(level) / edge;
            if (Math.Abs((needed / stretch) - 1) < Tolerance)
            {
                return new StretchedPrototype(characteristic, stretch);
            }

            stretch = needed;
        }

        throw new CannotMeetException(
            "zeros",
            "a zero lies too close to the band edge to fit the filter between them",
            "Move it further out."
        );
    }
}
