using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Steps;
using FilterGen.BackEnds.C.Sums;
using FilterGen.BackEnds.C.Views;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Rates;

/// <summary>An array that holds what one step gives for a piece of the input.</summary>
internal sealed record BufferView(string Type, long Length);

/// <summary>
/// What the templates in c/rates show. The helpers' templates read it too, so it has the names of a
/// <see cref="CView"/> wherever they mean the same.
/// </summary>
internal sealed class RateView
{
    private readonly RateCodePlan _plan;
    private readonly HelperLibrary _library;
    private readonly ImmutableSortedSet<string> _helpers;

    public RateView(string name, RateCodePlan plan, HelperLibrary library)
    {
        _plan = plan;
        _library = library;
        Name = name;
        StepWriter[] writers = [.. Enumerable.Range(0, plan.Steps.Length).Select(WriterOf)];
        Steps = [.. plan.Steps.Zip(writers, (step, writer) => step.BuildView(writer))];
        _helpers = writers.SelectMany(writer => writer.Helpers).ToImmutableSortedSet(StringComparer.Ordinal);
    }

    public string Name { get; }

    public string Macro => Name.ToUpperInvariant();

    public required string TargetDescription { get; init; }

    public required ImmutableArray<string> Banner { get; init; }

    public required ImmutableArray<string> Guarantees { get; init; }

    /// <summary>The channels of NAME_process_frames; null for no such function.</summary>
    public required int? Channels { get; init; }

    public ImmutableArray<StepView> Steps { get; }

    public bool IsPdm => _plan.Chain.IsPdm;

    public int InputBits => _plan.Chain.InputBits;

    public string InputType => _plan.InputType;

    public string InputMin => CWriter.Literal((long)_plan.Chain.Input.Range.Min);

    public string InputMax => CWriter.Literal((long)_plan.Chain.Input.Range.Max);

    public string FitsInput => CViewBuilder.FitsSample(InputBits);

    public bool ClipsInput => _plan.ContextOf(0).ClipsInput;

    /// <summary>The width of the output.</summary>
    public int SampleBits => _plan.Chain.OutputBits;

    public string OutputType => _plan.OutputType.Name;

    /// <summary>A user's own copy of a helper may know the output's type by this name.</summary>
    public string SampleType => OutputType;

    public string SampleMin => CWriter.Literal((long)ValueRange.OfBits(SampleBits).Min);

    public string SampleMax => CWriter.Literal((long)ValueRange.OfBits(SampleBits).Max);

    public string FitsSample => CViewBuilder.FitsSample(SampleBits);

    public int OutputShift => _plan.Steps[^1].LastShift;

    /// <inheritdoc cref="RateCodePlan.WorksInPlace"/>
    public bool WorksInPlace => _plan.WorksInPlace;

    /// <summary>The body of NAME_MAX_OUTPUT(count).</summary>
    public string MaxOutput => JoinedRates().Aggregate("(size_t)(count)", CountAfter);

    /// <inheritdoc cref="RateCodePlan.Piece"/>
    public int Piece => _plan.Piece;

    /// <summary>One for each step but the last.</summary>
    public ImmutableArray<BufferView> Buffers =>
        [
            .. Enumerable
                .Range(1, Steps.Length - 1)
                .Select(steps => new BufferView(_plan.TypeAfter(steps).Name, _plan.CountAfter(steps, Piece))),
        ];

    /// <inheritdoc cref="RateCodePlan.FramePiece"/>
    public int FramePiece => _plan.FramePiece;

    public bool IsCompact => _plan.ContextOf(0).Layout.IsCompact;

    public string Inline => IsCompact ? "static inline" : $"{Macro}_INLINE";

    /// <summary>Loops over taps need the registers, so no helper's constant may be kept in one.</summary>
    public bool HasHeavyKernel { get; } = true;

    /// <summary>The most turns of a loop that is unrolled whole.</summary>
    public int WholeTurns { get; } = SumLoops.MaxUnrolledMultiplies;

    /// <inheritdoc cref="SumLoops.PartialTurns"/>
    public int PartialTurns { get; } = SumLoops.PartialTurns;

    public string? Intrinsics => _library.Intrinsics;

    public ImmutableArray<HelperTemplates> CoreHelpers =>
        [.. _helpers.Where(_library.HasOwn).Select(_library.TemplatesOf)];

    public ImmutableArray<string> PortableHelpers =>
        [.. _helpers.Where(helper => !_library.HasOwn(helper)).Select(HelperLibrary.PortablePath)];

    /// <summary>A ratio's product is made in 64 bits, where it cannot overflow before it is divided.</summary>
    private static string CountAfter(string count, RateChange rate) =>
        rate switch
        {
            (1, 1) => $"({count})",
            (_, 1) => Invariant($"({count} * {rate.Up}u)"),
            (1, _) => Invariant($"(({count} + {rate.Down - 1}u) / {rate.Down}u)"),
            _ => Invariant($"((size_t)(({count} * UINT64_C({rate.Up}) + {rate.Down - 1}u) / {rate.Down}u))"),
        };

    /// <summary>The steps' rates, as one wherever rounding the count up between them makes no difference.</summary>
    private List<RateChange> JoinedRates()
    {
        List<RateChange> rates = [RateChange.None];
        foreach (RateChange rate in _plan.Steps.Select(step => step.Rate.Reduced))
        {
            if (rates[^1].Down == 1 || rate.Up == 1)
            {
                rates[^1] = RateChange.Product([rates[^1], rate]).Reduced;
            }
            else
            {
                rates.Add(rate);
            }
        }

        return rates;
    }

    private StepWriter WriterOf(int step) =>
        new(Name, step + 1, _plan.ContextOf(step))
        {
            InputType = step == 0 ? _plan.InputType : _plan.TypeAfter(step).Name,
            OutputType = _plan.TypeAfter(step + 1),
            OutputShift = OutputShift,
            Library = _library,
        };
}
