using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using static FilterGen.Specs.Filters.PortKeys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a fractional LC section.</summary>
internal static class SectionReader
{
    private const double MinAlpha = 0.01;

    private static readonly KeySet Keys = new(IrrationalReader.Keys);

    private static readonly ChoiceKey<Band?> BandKey = Keys.Add(
        BandKeys.BandKey.Narrowed(band => band is Band.Lowpass or Band.Highpass) with
        {
            Help = "Whether the section is a low-pass or a high-pass.",
        }
    );

    private static readonly ChoiceKey<SectionShape?> Shape = Keys.Add(
        new ChoiceKey<SectionShape?>(
            "section",
            Choices
                .Of<SectionShape>()
                .WithAliases(SectionShape.Half, "l")
                .WithAliases(SectionShape.Tee, "t")
                .WithAliases(SectionShape.Pi, "\u03c0")
        )
        {
            Help = "Its shape.",
            Details = "A half section is a series element, then a shunt one.",
            Default = SectionShape.Half,
        }
    );

    private static readonly QuantityKey Alpha = Keys.Add(
        new QuantityKey("alpha", Unit.Plain, MinAlpha, 1)
        {
            Help = Invariant($"The order of the shunt elements, from {MinAlpha} to 1."),
            HintIfMissing = "It is the order of the shunt elements, like alpha = 0.8; 1 makes them ordinary.",
        }
    );

    private static readonly QuantitiesKey ComparedAlphas = Keys.Add(
        new QuantitiesKey("compare_alpha", Unit.Plain, Alpha.Min, Alpha.Max)
        {
            Help = "Other orders for the report's plots.",
            MaxCount = 4,
            Default = [1],
        }
    );

    private static readonly QuantityKey Inductance = Keys.Add(
        new QuantityKey("inductance", Unit.Henry, MinValue, MaxValue)
        {
            Help = "The value of each inductor.",
            HintIfMissing = "Give it for each inductor, like inductance = \"1 H\".",
        }
    );

    private static readonly QuantityKey Capacitance = Keys.Add(
        new QuantityKey("capacitance", Unit.Farad, MinValue, MaxValue)
        {
            Help = "The value of each capacitor.",
            HintIfMissing = "Give it for each capacitor, like capacitance = \"10 uF\".",
        }
    );

    private static readonly QuantityKey Load = Keys.Add(EndKeys.Load);
    private static readonly ChoiceKey<PortQuantity?> SectionResponse = Keys.Add(
        Response(FractionalSection.AllQuantities)
    );

    private static readonly ChoiceKey<Discretization> SectionRule = Keys.Add(
        Rule.Narrowed(rule => rule != Discretization.Wave) with
        {
            Default = Discretization.Bilinear,
        }
    );

    public static FilterKind Kind { get; } =
        IrrationalReader.KindOf(
            new(FractionalSection.Name),
            new("Fractional LC sections", "fractional.md#fractional-lc-sections", Keys),
            Read
        );

    private static FractionalSection? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require(Inductance);
        filter.Require(Capacitance);
        filter.Require(Alpha);
        ImmutableArray<double> compared = table.ReadOrDefault(ComparedAlphas);
        if (compared.Length > ComparedAlphas.MaxCount)
        {
            table.Reject(
                ComparedAlphas,
                Invariant($"a plot has room for {ComparedAlphas.MaxCount} orders to compare with. Name no more.")
            );
        }

        // A required key that is missing or wrong has been recorded, so the 0 in its place is never used.
        var section = new FractionalSection(
            table.ReadOrDefault(BandKey),
            table.ReadOrDefault(Shape),
            table.Read(Inductance) ?? 0,
            table.Read(Capacitance) ?? 0,
            table.Read(Alpha) ?? 0,
            table.ReadOrDefault(SectionResponse),
            new Ends(SourceOhms: 0, EndKeys.Read(table, Load)),
            table.ReadOrDefault(SectionRule)
        );
        return filter.HasProblems ? null : section with { ComparedAlphas = compared };
    }
}
