namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>An entry of a table in a serial core, as templates show it.</summary>
/// <param name="Step">Its index, which is the number of its instruction.</param>
/// <param name="Value">A literal, or a sum of flags.</param>
/// <param name="Comment">What it does.</param>
internal sealed record TableEntry(int Step, string Value, string Comment = "");
