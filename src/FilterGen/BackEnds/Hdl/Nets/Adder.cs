namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// One adder that makes an odd multiple of a signal from two others: A 2^ShiftA + B 2^ShiftB. One of A and B may be
/// negative. Depth is the number of adders on the longest path from the signal.
/// </summary>
internal readonly record struct Adder(long A, int ShiftA, long B, int ShiftB, int Depth);
