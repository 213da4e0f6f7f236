using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>
/// One clock of a serial core. One that adds does sum := floor(sum + (word Weight + bias) / 2^n), where n is
/// <see cref="SerialProgram.FractionBits"/>. AddsHalf sets the top bit of the bias and AddsRest all the others, which
/// gives a product rounded down, up or to nearest.
/// </summary>
/// <param name="Weight">Zero for a clock that adds nothing.</param>
/// <param name="Slot">The number of the word; 0 is the input.</param>
/// <param name="Age">How many samples ago the word was written.</param>
internal sealed record Instruction(BigInteger Weight = default, int Slot = 0, int Age = 0)
{
    public bool AddsHalf { get; init; }

    public bool AddsRest { get; init; }

    /// <summary>Whether the bias is what the last product left below the sum, so that nothing is lost.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether it is the one before again, on the next older word and with a weight of its own.</summary>
    public bool Repeats { get; init; }

    /// <summary>Whether it writes the sum to the next slot, and starts a new one.</summary>
    public bool Stores { get; init; }

    public string Comment { get; init; } = "";

    /// <summary>For each of so many slots, the greatest age at which a program reads it.</summary>
    public static int[] FindOldestAges(ImmutableArray<Instruction> program, int slots)
    {
        int[] ages = new int[slots];
        foreach (Instruction instruction in program)
        {
            ages[instruction.Slot] = Math.Max(ages[instruction.Slot], instruction.Age);
        }

        return ages;
    }
}
