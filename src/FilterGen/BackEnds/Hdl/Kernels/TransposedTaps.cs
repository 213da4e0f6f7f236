using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>Builds a convolution in transposed form: multiples of one sample join a line of partial sums.</summary>
/// <param name="builder">Takes the nets.</param>
/// <param name="kernel">The convolution.</param>
/// <param name="multiples">The input times the odd part of each tap.</param>
internal sealed class TransposedTaps(LogicBuilder builder, ConvolutionKernel kernel, Dictionary<long, Term> multiples)
{
    private readonly ImmutableArray<long> _taps = kernel.Sum.Taps;

    /// <summary>Tells the numbered names of a later convolution from those of the first.</summary>
    private string Infix => kernel.Suffix.Length == 0 ? "" : $"{kernel.Suffix}_";

    private string InputPhrase => kernel.Input.IsSample ? "the sample" : kernel.Input.Name;

    public Term Build()
    {
        // The multiple by 1 is the sample itself, and takes no nets.
        if (multiples.Count > 1)
        {
            builder.EndBlock(
                $"products{kernel.Suffix}",
                [$"The multiples of {InputPhrase} that the taps need, but for signs and powers of two."],
                _taps.Where(tap => tap != 0).Select(tap => Product(tap).Operand.Net)
            );
        }

        int last = _taps.AsSpan().LastIndexOfAnyExcept(0);
        Term total = Product(_taps[last]);
        ValueRange range = kernel.Input.Range * _taps[last];
        for (int k = last - 1; k >= 0; k--)
        {
            total = Delayed(Invariant($"partial{Infix}{k + 1}"), total);
            if (_taps[k] != 0)
            {
                range += kernel.Input.Range * _taps[k];
                string name = k == 0 ? kernel.Output.Name : Invariant($"sum{Infix}{k}");
                total = builder.Sum(name, total, Product(_taps[k]), range);
            }
        }

        return total;
    }

    private Term Product(long tap) => multiples[Dyadic.OddPart(tap)].TimesRestOf(tap);

    /// <summary>Adds a register, which holds a sum without its sign and its low zeros.</summary>
    private Term Delayed(string name, Term sum)
    {
        Operand value = sum.Operand;
        Operand register = builder.State(name, value.Net.Range, value with { Up = 0 });
        return sum with { Operand = register.Scaled(value.Up) };
    }
}
