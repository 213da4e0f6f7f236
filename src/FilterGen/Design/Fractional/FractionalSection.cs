using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>How the elements of a <see cref="FractionalSection"/> are arranged.</summary>
internal enum SectionShape
{
    Half,
    Tee,
    Pi,
}

/// <summary>
/// An LC section whose shunt elements are fractional. In a low-pass the series impedance is L s and the shunt
/// admittance C s^alpha; in a high-pass they are 1 / (C s) and 1 / (L s^alpha). A half section is series, shunt; a tee
/// is series, shunt, series; a pi is shunt, series, shunt.
/// </summary>
internal sealed record FractionalSection(
    Band Band,
    SectionShape Shape,
    double Inductance,
    double Capacitance,
    double Alpha,
    PortQuantity Quantity,
    Ends Ends,
    Discretization Rule
) : TwoPort(Quantity, Ends, Rule)
{
    public const string Name = "fractional-lc";

    public static ImmutableArray<(string Key, PortQuantity Quantity)> AllQuantities { get; } =
    [
        ("transfer", PortQuantity.Transfer),
        ("image-transfer", PortQuantity.ImageTransfer),
        ("image-impedance", PortQuantity.ImageImpedance),
        ("input-impedance", PortQuantity.InputImpedance),
    ];

    /// <summary>The other orders that a report draws beside this one.</summary>
    public ImmutableArray<double> ComparedAlphas { get; init; } = [1];

    public override string FamilyKey => Name;

    public override string BandKey => Band.Key();

    public override string Title =>
        $"Fractional LC {Band.Title()}, {Shape.ToString().ToLowerInvariant()} section, {QuantityKey}";

    public override ImmutableArray<(string Key, PortQuantity Quantity)> Quantities => AllQuantities;

    /// <summary>Where a series and a shunt element have impedances of the same size.</summary>
    public double CornerHz => Math.Pow(Inductance * Capacitance, -1 / (1 + Alpha)) / Math.Tau;

    /// <summary>The size of both impedances at <see cref="CornerHz"/>.</summary>
    public override double NominalOhms =>
        Band == Band.Lowpass ? Math.Tau * CornerHz * Inductance : 1 / (Math.Tau * CornerHz * Capacitance);

    /// <summary>Three decades around the corner.</summary>
    public override FrequencyRange DefaultBand => new(CornerHz / Math.Sqrt(1000), CornerHz * Math.Sqrt(1000));

    public override double SettlingSeconds => 10 / CornerHz;

    /// <summary>For each element from the input on, whether it is a shunt.</summary>
    public ImmutableArray<bool> Shunts =>
        Shape switch
        {
            SectionShape.Half => [false, true],
            SectionShape.Tee => [false, true, false],
            _ => [true, false, true],
        };

    protected override bool IsLossless => Alpha == 1;

    protected override FrequencyRange AnalogView => new(CornerHz / 100, CornerHz * 100);

    public override PortValues At(Jet s) =>
        Band == Band.Lowpass
            ? Joined(s.Times(Inductance), s.Pow(Alpha).Times(Capacitance))
            : Joined(1 / s.Times(Capacitance), 1 / s.Pow(Alpha).Times(Inductance));

    /// <summary>The section, made of a series impedance and a shunt admittance.</summary>
    public PortValues Joined(Jet series, Jet shunt) =>
        Shunts
            .Select(isShunt => isShunt ? ChainMatrix.Shunt(shunt) : ChainMatrix.Series(series))
            .Aggregate((a, b) => a * b)
            .WithImages();

    public override Func<double, double> TimeResponse(Excitation excitation) =>
        seconds =>
            LaplaceTime.At(
                s => Value(s).UnscaledValue,
                excitation,
                seconds,
                highestRadians: 2 * Math.Tau * CornerHz,
                scaleSeconds: 1 / CornerHz
            );

    public override Stability StabilityOf(SampledResponse? sampled)
    {
        bool isImageImpedance =
            Quantity == PortQuantity.ImageImpedance
            || (Quantity == PortQuantity.InputImpedance && Ends.LoadOhms is null);
        if (Shape == SectionShape.Pi && isImageImpedance && IsUndamped(sampled))
        {
            return new(StabilityKind.Marginal, "its image impedance is infinite at the cut-off");
        }

        return base.StabilityOf(sampled);
    }

    public override IEnumerable<Fact> Facts(double? sampleRate)
    {
        string inductor = Numerics.Quantity.WithUnit(Inductance, "H");
        string capacitor = Numerics.Quantity.WithUnit(Capacitance, "F");
        (string series, string shunt) = Band == Band.Lowpass ? (inductor, capacitor) : (capacitor, inductor);
        string corner = Numerics.Quantity.Hertz(CornerHz);
        return
        [
            new("Elements", $"series {series}, shunt {shunt} of order {Numerics.Quantity.Rounded(Alpha, 6)}"),
            new("Corner", $"{corner}, where both have {Numerics.Quantity.Ohms(NominalOhms)}"),
            .. base.Facts(sampleRate),
        ];
    }
}
