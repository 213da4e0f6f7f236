namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>A bit of an instruction, above its word's number.</summary>
internal sealed record InstructionFlag(string Name, int Bit)
{
    public int Value => 1 << Bit;
}
