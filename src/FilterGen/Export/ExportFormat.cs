using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Diagnostics;
using FilterGen.Export.Cmsis;
using FilterGen.Export.Rounding;

namespace FilterGen.Export;

/// <summary>A form in which another tool takes coefficients.</summary>
/// <param name="Key">As the user spells it.</param>
/// <param name="Holds">Whether it has a layout for such a filter.</param>
/// <param name="Write">Makes the file.</param>
/// <param name="TakesBits">Whether the user may set the width of a coefficient.</param>
/// <param name="HoldsDelay">Whether it has a place for a delay line ahead of the sections.</param>
internal sealed record ExportFormat(
    string Key,
    Func<DigitalFilter, bool> Holds,
    Func<ExportRequest, Exported> Write,
    bool TakesBits = false,
    bool HoldsDelay = false
)
{
    /// <summary>What it does with a change of rate.</summary>
    public RateHandling Rates { get; init; } = RateHandling.InComment;

    /// <summary>No other tool has this layout, so it is offered only where the others will not do.</summary>
    private static readonly ExportFormat ChainCsv = new("chain-csv", _ => true, ChainCsvExport.Write, HoldsDelay: true);

    public static ImmutableArray<ExportFormat> All { get; } =
    [
        new("sos-csv", PlainForms.IsSections, Recasting(CsvExport.Write)),
        new("taps-csv", PlainForms.IsTaps, Recasting(CsvExport.Write)),
        new("json", _ => true, JsonExport.Write, HoldsDelay: true) { Rates = RateHandling.Held },
        new(
            "coe",
            filter => PlainForms.IsTaps(filter) && CanRound(filter),
            Recasting(CoeExport.Write),
            TakesBits: true
        ),
        .. CmsisType.All.Select(type => new ExportFormat(type.FormatKey, HasKernels, request =>
            WriteCmsis(request, type)
        )
        {
            Rates = RateHandling.Refused,
        }),
        ChainCsv,
    ];

    /// <summary>Sentences that name every format; the first follows "Use".</summary>
    public static string Choices =>
        $"{List(All.Except([ChainCsv]))}. For any chain in one table, there is also {ChainCsv.Key}";

    /// <summary>In any letter case.</summary>
    public static ExportFormat Named(string key, Origin origin) =>
        All.FirstOrDefault(format => format.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
        ?? throw origin.Error(
            $"{UserText.Quote(key)} is not a format. {UserText.Suggest(key, All.Select(format => format.Key))}"
        );

    /// <summary>Makes the file. A format without a place for a delay line is given the sections alone.</summary>
    public Exported Export(ExportRequest request)
    {
        if (request.Design is MultirateDesign && Rates != RateHandling.Held)
        {
            return RateExport.Write(request, Export);
        }

        int delay = request.Design.Coefficients.Delay;
        if (delay == 0 || HoldsDelay)
        {
            return Write(request);
        }

        Exported sections = Write(request with { Design = ((DirectDesign)request.Design).Undelayed });
        var warning = new Finding(
            Invariant($"the file holds only the sections. Put a delay line of {delay} samples ahead of them."),
            IsWarning: true
        );
        return sections with { Findings = sections.Findings.Add(warning) };
    }

    /// <summary>Refuses a design that the format would hold only a part of.</summary>
    public void RequireHolds(DigitalDesign design, Origin origin)
    {
        if (Takes(design))
        {
            return;
        }

        ExportFormat[] able = [.. All.Where(format => format.Takes(design))];
        bool isPlain = design is not ChainDesign && OneFilterOf(design)?.Coefficients is Fir or Cascade;
        string others = List(isPlain ? able.Except([ChainCsv]) : able);
        throw origin.Error($"{Key} {Mismatch(design)}. Use {others}.{StageRemedy(design)}");
    }

    private static Func<ExportRequest, Exported> Recasting(Func<ExportRequest, Exported> write) =>
        request => write(PlainForms.Recast(request));

    private static bool CanRound(DigitalFilter filter) => PlainForms.CountTaps(filter) <= PlainForms.MaxRoundedTaps;

    private static bool HasKernels(DigitalFilter filter) =>
        CanRound(filter) && filter.Parts.All(part => PlainForms.IsTaps(part) || PlainForms.IsSections(part));

    private static Exported WriteCmsis(ExportRequest request, CmsisType type)
    {
        DigitalFilter filter = request.Design.Coefficients;
        bool isOfOneKind = PlainForms.IsTaps(filter) || PlainForms.IsSections(filter);
        return isOfOneKind ? CmsisExport.Of(request, type).Header : KernelPair.Write(request, type);
    }

    private static string List(IEnumerable<ExportFormat> formats) =>
        UserText.List([.. formats.Select(format => format.Key)], "or");

    /// <summary>What a format that holds one filter is given; null if there is no such filter.</summary>
    private static DigitalDesign? OneFilterOf(DigitalDesign design) =>
        design is MultirateDesign multirate ? RateExport.AsOneFilter(multirate) : design;

    /// <summary>A chain's file must hold all of it, delay line included.</summary>
    private bool Takes(DigitalDesign design) =>
        (design, Rates) switch
        {
            (MultirateDesign, RateHandling.Held) => true,
            (MultirateDesign, RateHandling.Refused) => false,
            _ => OneFilterOf(design) is { } one
                && Holds(one.Coefficients)
                && (HoldsDelay || one is not ChainDesign { Coefficients.Delay: > 0 }),
        };

    /// <inheritdoc cref="Mismatch(DigitalFilter)"/>
    private string Mismatch(DigitalDesign design)
    {
        if (design is MultirateDesign && Rates == RateHandling.Refused)
        {
            return "is for kernels that run at one rate, and would lose this change of rate "
                + "(filtergen build writes C that has it)";
        }

        return OneFilterOf(design) is { } one
            ? Mismatch(one.Coefficients)
            : "holds one filter, and this has recursive steps at several rates";
    }

    /// <summary>Why a filter does not fit, in words that follow the format's key.</summary>
    private string Mismatch(DigitalFilter filter)
    {
        bool holdsTaps = Holds(new Fir([1], filter.SampleRate));
        bool holdsSections = Holds(new Cascade([new Section(1, 0, 0, 0, 0)], filter.SampleRate));
        if (!holdsTaps && filter.Parts.Any(PlainForms.IsTaps))
        {
            string kind = PlainForms.IsTaps(filter) ? "is an FIR filter" : "chain has the taps of an FIR filter too";
            return $"holds second-order sections, and this {kind}";
        }

        if (!holdsSections && !PlainForms.IsTaps(filter))
        {
            string kind = filter.Parts.Any(PlainForms.IsTaps) ? "chain has feedback too" : "is an IIR filter";
            return $"holds the taps of an FIR filter, and this {kind}";
        }

        if (filter.Parts.OfType<Comb>().FirstOrDefault(comb => !PlainForms.IsSections(comb)) is { } longComb)
        {
            return Invariant($"holds a comb as sections, up to a period of {PlainForms.MaxPeriod} samples, ")
                + Invariant($"and this one's is {longComb.Period}");
        }

        return CanRound(filter)
            ? Invariant($"has no place for this chain's delay line of {filter.Delay} samples")
            : Invariant($"takes up to {PlainForms.MaxRoundedTaps} taps, and this has {PlainForms.CountTaps(filter)}");
    }

    /// <summary>A sentence, after a space, on the stages that the format takes one at a time; empty for none.</summary>
    private string StageRemedy(DigitalDesign design)
    {
        string[] numbers =
        [
            .. (design is IStagedDesign { Stages.Length: > 1 } chain ? chain.Stages : [])
                .Where(stage => Takes(MultirateDesign.Alone(stage).Design))
                .Select(stage => Invariant($"{stage.Stage.Number}")),
        ];
        return numbers.Length == 0 ? "" : $" Or export one stage alone, with --stage {UserText.List(numbers, "or")}.";
    }
}
