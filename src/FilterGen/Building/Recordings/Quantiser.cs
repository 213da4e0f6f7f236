namespace FilterGen.Building.Recordings;

/// <summary>Takes values to the nearest integer code of a width, and counts those that it has to clip.</summary>
/// <param name="bits">The width of a code.</param>
/// <param name="fromBits">The width whose full scale the values have; null if they are codes already.</param>
internal sealed class Quantiser(int bits, int? fromBits)
{
    private readonly double _scale = Math.ScaleB(1, bits - (fromBits ?? bits));
    private readonly double _fullScale = Math.ScaleB(1, bits - 1);

    public int Bits => bits;

    public long Clipped { get; private set; }

    public int Code(double value)
    {
        double nearest = Math.Floor((value * _scale) + 0.5);
        double code = Math.Clamp(nearest, -_fullScale, _fullScale - 1);
        if (code != nearest)
        {
            Clipped++;
        }

        return (int)code;
    }
}
