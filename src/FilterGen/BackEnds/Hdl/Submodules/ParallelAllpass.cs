using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.RateKernels;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// Builds a pair of all-pass branches that takes a sample a clock at its higher rate. The branches take turns, so a
/// section has two clocks to close its loop: one for the difference, and one for the product.
/// </summary>
internal sealed class ParallelAllpass(Place place, AllpassKernel kernel)
{
    private const int ClocksInASection = 2;

    private readonly Pipeline _pipeline = new(place.NewModule());
    private readonly int _bits = Place.BitsOf(kernel.WordRange);

    private RtlModule Module => _pipeline.Module;

    public Submodule Build()
    {
        bool decimates = kernel.Rate.Down == 2;
        (Value input, Value firstTurn, Value secondTurn) = decimates ? TakeInTurn() : TakeTwice();
        (Value first, Value hasFirst) = BuildBranch(0, input, firstTurn, flagsResult: true);
        (Value second, Value hasSecond) = BuildBranch(1, input, secondTurn, flagsResult: !decimates);

        Named sum = Module.Register("sum", ValueKind.Signed, Place.BitsOf(kernel.SumRange));
        first = first.Resize(sum.Bits);
        second = second.Resize(sum.Bits);
        Value joins = decimates ? hasFirst : Module.Wire("joins", hasFirst | hasSecond);
        Module.Process(
            "join_branches",
            decimates ? "An output is the sum of the branches." : "The branches give the outputs in turn.",
            _pipeline.At(joins, Set(sum, decimates ? first + second : hasFirst.Choose(first, second)))
        );
        Value isValid = _pipeline.Carry("joined", "Whether the sum is new.", joins, length: 1)[1];
        _pipeline.Deliver(isValid, sum, kernel.Shift, kernel.Output.Range);
        return new RtlSubmodule(place, Module, "shifts and adds for each section", clocks =>
            Pipeline.ClocksPerInput(kernel.Rate, clocks)
        );
    }

    private (Value Input, Value FirstTurn, Value SecondTurn) TakeInTurn()
    {
        (Value taking, Value gives, _) = Thinner.Build(Module, kernel.Rate, _ => _pipeline.Moves);
        return (Place.SampleOf(Module), taking & gives, taking & !gives);
    }

    private (Value Input, Value FirstTurn, Value SecondTurn) TakeTwice()
    {
        Pacer pacer = Pacer.Build(_pipeline, kernel.Rate);
        Value sample = Place.SampleOf(Module);
        Named held = Module.Register("held", ValueKind.Signed, sample.Bits);
        Module.Process("hold", "Both branches read each input.", When(pacer.Taking, Set(held, sample)));
        return (held, pacer.Due & !pacer.Phase.Bit(0), pacer.Due & pacer.Phase.Bit(0));
    }

    /// <summary>
    /// Returns a branch's output, and its last flag, which says that the output is new if that is asked.
    /// </summary>
    private (Value Output, Value IsNew) BuildBranch(int branch, Value input, Value turn, bool flagsResult)
    {
        string name = Invariant($"a{branch}");
        int sections = kernel.Branches[0].Length;
        ImmutableArray<Value> valid = _pipeline.Carry(
            $"{name}_valid",
            Invariant($"Which steps of branch {branch} hold a sample."),
            turn,
            (ClocksInASection * sections) + (flagsResult ? 1 : 0)
        );

        Named u = Module.Register($"{name}_input", ValueKind.Signed, _bits);
        List<Statement> statements = [_pipeline.At(turn, Set(u, input.ShiftUp(kernel.GuardBits, _bits)))];
        for (int k = 0; k < sections; k++)
        {
            Named y = Module.State(Invariant($"{name}_y{k + 1}"), ValueKind.Signed, _bits);
            (Value subtracts, Value multiplies) = (
                valid[(ClocksInASection * k) + 1],
                valid[ClocksInASection * (k + 1)]
            );
            if (k < kernel.Branches[branch].Length)
            {
                Named past = Module.State(Invariant($"{name}_past{k + 1}"), ValueKind.Signed, _bits);
                Named difference = Module.Register(Invariant($"{name}_difference{k + 1}"), ValueKind.Signed, _bits);
                Value product = Scale(difference, kernel.Branches[branch][k]);
                statements.Add(_pipeline.At(subtracts, Set(difference, u - y)));
                statements.Add(_pipeline.At(multiplies, Set(y, past + product), Set(past, u)));
            }
            else
            {
                // The shorter branch waits, so that the two end together.
                statements.Add(_pipeline.At(multiplies, Set(y, u)));
            }

            u = y;
        }

        string coefficients = string.Join(", ", kernel.Branches[branch].Select(c => Invariant($"{c}")));
        string comment = coefficients.Length == 0 ? "has no section" : $"has c = {coefficients}";
        Module.Process($"{name}_sections", Invariant($"Branch {branch} {comment}."), statements);
        return (u, valid[^1]);
    }

    private Value Scale(Named difference, long coefficient) =>
        Module
            .TimesOddPart(difference.Name, difference, coefficient)
            .ShiftDown(kernel.CoefficientBits - (int)long.TrailingZeroCount(coefficient))
            .Resize(_bits);
}
