using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Expressions;

/// <summary>Writes the constants and the calls in one filter's C.</summary>
/// <param name="prefix">The filter's name, with which the name of each of its functions starts.</param>
/// <param name="hidesConstants">Whether to keep the compiler from turning a multiply into shifts and adds.</param>
internal sealed class CWriter(string prefix, bool hidesConstants)
{
    public bool HidesConstants => hidesConstants;

    /// <summary>A number as C text. C has no negative literals, so -2147483648 would be wider than 32 bits.</summary>
    public static string Literal(long value) =>
        value switch
        {
            int.MinValue => "INT32_MIN",
            > int.MinValue and <= int.MaxValue => Invariant($"{value}"),
            _ => Invariant($"INT64_C({value})"),
        };

    /// <summary>The constant of a product. A power of two is never hidden, since a shift is the best code.</summary>
    public CText Factor(long value)
    {
        bool fitsWord = value == (int)value;
        return fitsWord && Dyadic.CsdWeight(value) > 1 ? Hidden(Literal(value)) : Literal(value);
    }

    /// <summary>A word that is known when the file is compiled, kept from the compiler if the layout asks.</summary>
    public CText Hidden(string constant) => hidesConstants ? CallHelper("opaque", constant).Code : constant;

    /// <summary>The nearest value that a sample can hold.</summary>
    public CExpression Clip(CExpression value) => CallHelper(value.Type == CType.Int64 ? "clip64" : "clip", value.Code);

    /// <summary>A word times the limbs of a constant, short of the product's last shift.</summary>
    public CExpression ByLimbs(CText factor, LimbProduct product)
    {
        // A helper takes a byte as uint8_t, and a hidden constant is a word.
        string cast = hidesConstants && product.LimbBits == 8 ? "(uint8_t)" : "";
        CText[] limbs = [.. product.Limbs.Select(limb => CText.Of($"{cast}{Hidden(Literal(limb))}"))];

        CExpression carry = CallHelper(Invariant($"mul{product.LimbBits}"), factor, limbs[0]);
        foreach (CText limb in limbs[1..])
        {
            carry = CallHelper(Invariant($"mac{product.LimbBits}"), carry.Code, factor, limb);
        }

        return carry;
    }

    /// <summary>Calls a function of templates/c/helpers, and takes its result as a word.</summary>
    public CExpression CallHelper(string helper, params CText[] arguments)
    {
        CText call = Call(helper, arguments);
        return new(call with { Helpers = call.Helpers.Add(helper) }, CType.Int32);
    }

    /// <summary>Calls the function NAME_function of the generated file.</summary>
    public CText Call(string function, params CText[] arguments) =>
        CText.Of($"{prefix}_{function}({CText.List(arguments)})");
}
