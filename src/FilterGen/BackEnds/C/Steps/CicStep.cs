using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Sums;
using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>A CIC filter. Its integrators and combs are unsigned, because C defines how those wrap.</summary>
internal sealed class CicStep(CicKernel kernel, StepContext context) : CStep
{
    public override RateChange Rate => kernel.Rate;

    public override ValueRange OutputRange => kernel.Output.Range;

    public override double Price
    {
        get
        {
            int words = kernel.Count * Type.Bits / context.Prices.WordBits;
            double spilled = CopiesIntegrators ? Math.Max(words - context.Prices.Registers, 0) : words;
            double turn = context.TurnPrice + context.Prices.Add;
            double adds = kernel.Count * context.AddPrice(Type);
            double integrators = adds + (2 * spilled * context.Prices.Spill) + turn;
            double combs = adds + (2 * words * context.Prices.Spill) + turn;
            double output = context.AddPrice(Type) + context.OutputPrice(Type, kernel.Shift, OutputRange);
            return context.ReadPrice
                + (
                    Rate.Up > 1
                        ? combs + (Rate.Up * (integrators + output))
                        : integrators + ((combs + output) / Rate.Down)
                );
        }
    }

    public override long StateBytes => (2L * kernel.Count * Type.Bytes) + sizeof(int);

    public override int LastShift => kernel.Shift;

    private long Half => Limbs.Half(kernel.Shift);

    private CType Type => CType.ForArithmetic((kernel.SumRange + new ValueRange(0, Half)).Bits);

    private bool CopiesIntegrators => !context.Layout.IsCompact;

    public override StepView BuildView(StepWriter writer)
    {
        CText total = Half == 0 ? "total" : $"total + {CWriter.Literal(Half)}";
        var sum = new CExpression(total, Type, Half == 0 ? Binding.Atom : Binding.Sum);
        return new CicView(writer)
        {
            Comment = kernel.Description,
            Up = Rate.Up,
            Down = Rate.Down,
            Count = kernel.Count,
            Bits = Type.Bits,
            CopiesIntegrators = CopiesIntegrators,
            Input = writer.Text(writer.Input("in[i]")),
            Output = writer.Text(writer.Output(sum, kernel.Shift, OutputRange)),
        };
    }
}
