using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

internal enum LineEquation
{
    Hyperbolic,

    /// <summary>With G and C negative. It is a mathematical object, and no cable.</summary>
    Elliptic,
}

/// <summary>What a whole line, or a piece of it, has in all: ohms, henries, siemens and farads.</summary>
internal readonly record struct LineTotals(double Resistance, double Inductance, double Conductance, double Capacitance)
{
    public LineTotals Map(Func<double, double> change) =>
        new(change(Resistance), change(Inductance), change(Conductance), change(Capacitance));

    public Jet Impedance(Jet s) => Resistance + s.Times(Inductance);

    public Jet Admittance(Jet s) => Conductance + s.Times(Capacitance);
}

/// <summary>
/// A transmission line. With its whole series impedance Z and shunt admittance Y, g = sqrt(Z Y) and the chain matrix is
/// [cosh g, Z sinh(g)/g; Y sinh(g)/g, cosh g]. An elliptic line has -Y there, and so cos and sin. Either kind has the
/// propagation exp(-g) and the surge impedance sqrt(Z / Y). Under the backward difference, g is the papers' x A.
/// </summary>
internal sealed record Line(
    LineTotals PerMetre,
    double Metres,
    LineEquation Kind,
    PortQuantity Quantity,
    Ends Ends,
    Discretization Rule
) : TwoPort(Quantity, Ends, Rule)
{
    public const string Name = "line";

    // Under this g^2, four terms of the series are exact, and free of the root that is singular at 0.
    private const double SmallSquare = 1e-4;

    public static ImmutableArray<(string Key, PortQuantity Quantity)> AllQuantities { get; } =
    [
        ("transfer", PortQuantity.Transfer),
        ("current", PortQuantity.Current),
        ("propagation", PortQuantity.ImageTransfer),
        ("surge-impedance", PortQuantity.ImageImpedance),
        ("input-impedance", PortQuantity.InputImpedance),
        ("a11", PortQuantity.A11),
        ("a12", PortQuantity.A12),
        ("a21", PortQuantity.A21),
        ("a22", PortQuantity.A22),
    ];

    public override string FamilyKey => Name;

    public override string Title =>
        $"{(Kind == LineEquation.Elliptic ? "Elliptic" : "Transmission")} line, {QuantityKey}";

    public override ImmutableArray<(string Key, PortQuantity Quantity)> Quantities => AllQuantities;

    public LineTotals Totals => PerMetre.Map(value => value * Metres);

    public override double DelaySeconds => Math.Sqrt(Totals.Inductance * Totals.Capacitance);

    public override double NominalOhms =>
        PerMetre.Inductance > 0 ? Math.Sqrt(PerMetre.Inductance / PerMetre.Capacitance) : Totals.Resistance;

    public override FrequencyRange DefaultBand => AnalogView with { High = AnalogView.High / 5 };

    public override double SettlingSeconds =>
        (10 * DelaySeconds)
        + (3 * DiffusionSeconds)
        + Math.Min(3 * (Ends.SourceOhms ?? 0) * Totals.Capacitance, 100 * (DelaySeconds + DiffusionSeconds));

    /// <summary>Whether the quantity looks back from the far end, so that it is not causal on a true line.</summary>
    public bool IsChainEntry => Quantity >= PortQuantity.A11;

    protected override bool IsLossless => PerMetre is { Resistance: 0, Conductance: 0 };

    protected override FrequencyRange AnalogView =>
        new(0.003 / (DelaySeconds + DiffusionSeconds), Math.Min(10 / DelaySeconds, 100 / DiffusionSeconds));

    private double DiffusionSeconds => Totals.Resistance * Totals.Capacitance;

    public override PortValues At(Jet s) => At(s, slip: 0);

    public override Func<double, double> TimeResponse(Excitation excitation) =>
        Kind == LineEquation.Elliptic && Quantity is not (PortQuantity.ImageTransfer or PortQuantity.ImageImpedance)
        || IsChainEntry
            ? throw new CannotMeetException(
                "quantity",
                $"on a true line of this kind, {QuantityKey} has no causal time response",
                "Ask for its frequency response, or for the weights of its digital model."
            )
            : new Echoes(this, excitation).At;

    /// <summary>An elliptic line is not passive, so its poles have to be looked for.</summary>
    public override PowerSeries Series(double sampleRate)
    {
        SeriesNode Part(bool top) =>
            SeriesNode.Analytic(point =>
                Sampled(point, sampleRate).Ratio(Quantity, Ends) is var ratio && top ? ratio.Top : ratio.Bottom
            );
        return Kind == LineEquation.Elliptic && IsLoaded
            ? new(Part(top: true).Times(Part(top: false).Inverse()))
            : base.Series(sampleRate);
    }

    public override Stability StabilityOf(SampledResponse? sampled) =>
        (Kind == LineEquation.Elliptic && IsLoaded, sampled) switch
        {
            (true, null) => new(
                StabilityKind.Unstable,
                "an elliptic line under load has poles in the right half plane"
            ),
            (true, { Series: var series }) when series.Node.Radius < 1 => Stability.Of(series, []),
            _ => base.StabilityOf(sampled),
        };

    public override IEnumerable<Fact> Facts(double? sampleRate)
    {
        static string With(double value, string unit) => Numerics.Quantity.WithUnit(value, unit);
        string sign = Kind == LineEquation.Elliptic ? "-" : "",
            samples = sampleRate is { } rate ? $" ({Numerics.Quantity.Rounded(DelaySeconds * rate, 6)} samples)" : "";
        return
        [
            new(
                "Line",
                $"{With(Metres, "m")} of {With(PerMetre.Resistance, "ohm")}, {With(PerMetre.Inductance, "H")}, "
                    + $"{sign}{With(PerMetre.Conductance, "S")} and {sign}{With(PerMetre.Capacitance, "F")} a metre"
            ),
            .. DelaySeconds == 0
                ? []
                : new Fact[]
                {
                    new(
                        "Wave",
                        $"{Numerics.Quantity.Ohms(NominalOhms)}, with a delay of {With(DelaySeconds, "s")}{samples}"
                    ),
                },
            .. base.Facts(sampleRate),
        ];
    }

    protected override PortValues Sampled(DelayPoint point, double sampleRate)
    {
        Jet derivative = Rule.Derivative(point);
        return At(
            derivative.Times(sampleRate),
            Rule == Discretization.Wave
                ? (derivative + point.Log).Times(Math.Floor((DelaySeconds * sampleRate) + 1e-9))
                : 0
        );
    }

    /// <param name="s">The complex frequency.</param>
    /// <param name="slip">What to take off g: a rule's own version of a delay, less the exact one.</param>
    private PortValues At(Jet s, Jet slip)
    {
        LineTotals totals = Totals;
        (Jet series, Jet shunt, bool isElliptic) = (
            totals.Impedance(s),
            totals.Admittance(s),
            Kind == LineEquation.Elliptic
        );
        (Jet seriesRoot, Jet shuntRoot) = (series.Sqrt(), shunt.Sqrt());
        Jet plain = seriesRoot * shuntRoot,
            g = plain - slip,
            surge = seriesRoot / shuntRoot,
            signed = isElliptic ? -shunt : shunt,
            square = series * signed;
        Jet Terms(params double[] divisors) =>
            divisors.Reverse().Aggregate((Jet)1, (sum, divisor) => 1 + (sum * square).Times(1 / divisor));
        (Jet even, Jet odd) =
            square.UnscaledValue.Magnitude < SmallSquare && slip.Value == 0 ? (Terms(2, 12, 30), Terms(6, 20, 42))
            : isElliptic ? (g.Cos(), g.Sin() / plain)
            : (g.Cosh(), g.Sinh() / plain);
        return new(new(even, series * odd, signed * odd, even), surge, surge, (-g).Exp());
    }
}
