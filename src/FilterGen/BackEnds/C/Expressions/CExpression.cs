using FilterGen.Emit;

namespace FilterGen.BackEnds.C.Expressions;

/// <summary>The C for a value, with the type that the language gives it.</summary>
internal sealed record CExpression(CText Code, CType Type, Binding Binding = Binding.Atom)
{
    /// <summary>The code, in brackets if it binds more loosely than its place allows.</summary>
    public CText Within(Binding loosest) => Binding > loosest ? CText.Of($"({Code})") : Code;

    /// <summary>This value, cast to a type if its own is narrower.</summary>
    public CExpression WidenedTo(CType type) => Type.Bits < type.Bits ? CastTo(type) : this;

    /// <summary>This value, cast to a type if its own is wider. It must be known to fit.</summary>
    public CExpression NarrowedTo(CType type) => Type.Bits > type.Bits ? CastTo(type) : this;

    private CExpression CastTo(CType type) => new(CText.Of($"({type.Name}){Within(Binding.Atom)}"), type);
}
