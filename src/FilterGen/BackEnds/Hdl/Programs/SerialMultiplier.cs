using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>The one multiplier of a serial core, which is all of that core's logic.</summary>
/// <param name="Logic">The pipeline.</param>
/// <param name="Word">Its port for a stored word.</param>
/// <param name="Weight">Its port for a weight.</param>
internal sealed record SerialMultiplier(Logic Logic, Net Word, Net Weight)
{
    // The simulator's 128-bit words must hold a product.
    private const int MaxProductBits = 126;

    /// <summary>The clocks from its ports to its product.</summary>
    public int Steps => Logic.Steps.Length;

    /// <summary>Builds a multiplier for a program, or throws <see cref="CannotMeetException"/>.</summary>
    public static SerialMultiplier Build(SerialProgram program, LogicOptions options)
    {
        int wordBits = program.Words.Bits;
        int weightBits = program.Weights.Bits;
        if (wordBits + Math.Max(weightBits, program.FractionBits) > MaxProductBits)
        {
            throw new CannotMeetException(
                "architecture",
                Invariant($"one multiplier would take words of {wordBits} bits and weights of ")
                    + Invariant($"{weightBits}, and {MaxProductBits} together is the most"),
                $"Lower {program.Widths.OutputKey}, or use another architecture."
            );
        }

        var builder = new LogicBuilder(options);
        Operand word = builder.Port("word", ValueRange.OfBits(wordBits));
        Operand weight = builder.Port("weight", ValueRange.OfBits(weightBits));
        Term product = new Multipliers(builder, options.Fpga.Device).ByVariable("product", word, weight);
        Net result = builder.ToNet("product", product);
        builder.EndBlock("multiplier", [Invariant($"The multiplier: {word.Bits} by {weight.Bits} bits.")], [result]);
        return new(builder.Finish(), word.Net, weight.Net);
    }
}
