using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>An operand with a sign that is still to be applied, which the next adder does for nothing.</summary>
internal readonly record struct Term(Operand Operand, bool IsNegated = false)
{
    public ValueRange Range => Operand.Range * Sign;

    public int Sign => IsNegated ? -1 : 1;

    public static Term operator -(Term term) => term with { IsNegated = !term.IsNegated };

    public static Term operator <<(Term term, int bits) => term with { Operand = term.Operand.Scaled(bits) };

    /// <summary>This term times the sign and the power of two that a constant has beside its odd part.</summary>
    public Term TimesRestOf(long constant) => (constant < 0 ? -this : this) << (int)long.TrailingZeroCount(constant);
}
