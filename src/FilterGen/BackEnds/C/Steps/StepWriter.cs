using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Views;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// Writes what every step has: its names, its inputs and its outputs. It notes the helpers that are called.
/// </summary>
/// <param name="name">The filter's.</param>
/// <param name="number">The step's place, from 1.</param>
/// <param name="context">What the step was planned for.</param>
internal sealed class StepWriter(string name, int number, StepContext context)
{
    private readonly HashSet<string> _helpers = [];

    public required string InputType { get; init; }

    public required CType OutputType { get; init; }

    /// <summary>The shift of the file's shift_clip helper.</summary>
    public required int OutputShift { get; init; }

    public required HelperLibrary Library { get; init; }

    public CWriter Calls { get; } = new(name, context.Layout.HidesConstants);

    public string Macro => name.ToUpperInvariant();

    public string Member => Invariant($"step{number}");

    public string Function => $"{name}_{Member}";

    /// <summary>The helpers of all code that has passed through <see cref="Text"/>.</summary>
    public IEnumerable<string> Helpers => _helpers;

    /// <summary>Code as a view shows it.</summary>
    public string Text(CText code)
    {
        _helpers.UnionWith(code.Helpers);
        return code.Text;
    }

    public ImmutableArray<string> Lines(IEnumerable<CText> lines) => [.. lines.Select(Text)];

    /// <summary>An element of the input as a word, clipped if need be.</summary>
    public CText Input(string element) => context.ClipsInput ? Calls.CallHelper("clip_input", element).Code : element;

    /// <summary>The same for an array of a type that is known to hold it.</summary>
    public CText Input(string element, CType type) =>
        context.ClipsInput || InputType == CType.Int32.Name
            ? CText.Of($"{type.CastFromWord}{Input(element)}")
            : element;

    /// <summary>Makes an output of a sum that already holds the half which rounds it.</summary>
    /// <param name="sum">The sum.</param>
    /// <param name="shift">The bits to drop.</param>
    /// <param name="range">Holds what is left.</param>
    public CText Output(CExpression sum, int shift, ValueRange range)
    {
        CExpression value = Floor(sum, shift);
        if (!context.Saturates(range))
        {
            return value.NarrowedTo(OutputType).Code;
        }

        bool isJoined =
            context.Prices.ShiftedSaturate is not null && sum.Type == CType.Int32 && shift > 0 && shift == OutputShift;
        CExpression clipped = isJoined
            ? Calls.CallHelper("shift_clip", sum.Code)
            : Calls.Clip(value.NarrowedTo(CType.ForArithmetic(range.Bits)));
        return clipped.NarrowedTo(OutputType).Code;
    }

    /// <summary>A value over a power of two, rounded down.</summary>
    public CExpression Floor(CExpression value, int shift)
    {
        if (shift == 0)
        {
            return value;
        }

        return context.Prices.ShiftsBitByBit && value.Type == CType.Int32
            ? Calls.CallHelper("shift_down", value.Code, CWriter.Literal(shift))
            : new(CText.Of($"{value.Within(Binding.Atom)} >> {shift}"), value.Type, Binding.Shift);
    }
}
