namespace FilterGen.Export.Rounding;

/// <summary>A two's complement integer of so many bits.</summary>
internal readonly record struct SignedWord(int Bits)
{
    public long Max => ~Min;

    public long Min => -1L << (Bits - 1);

    /// <summary>Whether a value fits once it is rounded to so many binary places.</summary>
    public bool Holds(double value, int fractionBits = 0)
    {
        double code = Math.Round(Math.ScaleB(value, fractionBits));
        return code >= Min && code <= Max;
    }
}
