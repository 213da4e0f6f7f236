namespace FilterGen.BackEnds.C.Expressions;

/// <summary>One of C's signed integer types of exact width.</summary>
internal readonly record struct CType(int Bits)
{
    public static CType Int16 => new(16);

    public static CType Int32 => new(32);

    public static CType Int64 => new(64);

    public string Name => Invariant($"int{Bits}_t");

    public int Bytes => Bits / 8;

    /// <summary>The cast that makes this type of a word which is known to fit; empty where none is needed.</summary>
    public string CastFromWord => Bits < Int32.Bits ? $"({Name})" : "";

    /// <summary>The type in which a value of so many bits is computed.</summary>
    public static CType ForArithmetic(int bits) => bits > Int32.Bits ? Int64 : Int32;

    /// <summary>The type in which an array keeps values of so many bits.</summary>
    public static CType ForStorage(int bits) => bits > Int16.Bits ? ForArithmetic(bits) : Int16;
}
