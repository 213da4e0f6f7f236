using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>A value that is multiplied by constants.</summary>
/// <param name="Owner">The kernel that multiplies it.</param>
/// <param name="Index">Its number among that kernel's values.</param>
/// <param name="Bits">Its width.</param>
internal readonly record struct Multiplicand(Kernel Owner, int Index, int Bits);

/// <summary>The product of a value and an odd constant above 1.</summary>
internal readonly record struct ConstantProduct(Multiplicand Source, long Odd);
