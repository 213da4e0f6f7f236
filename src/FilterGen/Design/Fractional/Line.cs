using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

/// <summary>The kind of partial differential equation that a <see cref="Line"/> obeys.</summary>
internal enum LineEquation
{
    /// <summary>The telegrapher's equation of a real line.</summary>
    Hyperbolic,

    /// <summary>That equation with G and C negative. It is a mathematical object, and no cable.</summary>
    Elliptic,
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

    public override string Title => $"{(IsElliptic ? "Elliptic" : "Transmission")} line, {QuantityKey}";

    public override ImmutableArray<(string Key, PortQuantity Quantity)> Quantities => AllQuantities;

    public LineTotals Totals => PerMetre.Map(value => value * Metres);

    public override double DelaySeconds => Math.Sqrt(Totals.Inductance * Totals.Capacitance);

    public override double NominalOhms =>
        PerMetre.Inductance > 0 ? Math.Sqrt(PerMetre.Inductance / PerMetre.Capacitance) : Totals.Resistance;

    public override FrequencyRange DefaultBand => AnalogView with { High = AnalogView.High / 5 };

    /// <summary>Time for echoes, for diffusion, and for the source to charge the line.</summary>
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

    private bool IsElliptic => Kind == LineEquation.Elliptic;

    /// <summary>An elliptic line is not passive, so under load it has poles, which have to be looked for.</summary>
    private bool MayHavePoles => IsElliptic && IsLoaded;

    public override PortValues At(Jet s) => At(s, delayError: 0);

    public override Func<double, double> TimeResponse(Excitation excitation)
    {
        if (MayHavePoles || IsChainEntry)
        {
            throw new CannotMeetException(
                "quantity",
                $"on a true line of this kind, {QuantityKey} has no causal time response",
                "Ask for its frequency response, or for the weights of its digital model."
            );
        }

        return new Echoes(this, excitation).At;
    }

    public override PowerSeries Series(double sampleRate)
    {
        if (!MayHavePoles)
        {
            return base.Series(sampleRate);
        }

        // Inverting the denominator as a series of its own finds the poles.
        SeriesNode numerator = SeriesNode.Analytic(point => Sampled(point, sampleRate).Ratio(Quantity, Ends).Top);
        SeriesNode denominator = SeriesNode.Analytic(point => Sampled(point, sampleRate).Ratio(Quantity, Ends).Bottom);
        return new(numerator.Times(denominator.Inverse()));
    }

    public override Stability StabilityOf(SampledResponse? sampled)
    {
        if (!MayHavePoles)
        {
            return base.StabilityOf(sampled);
        }

        if (sampled is null)
        {
            return new(StabilityKind.Unstable, "an elliptic line under load has poles in the right half plane");
        }

        return sampled.Series.Node.FindRadius() < 1 ? Stability.Of(sampled.Series, []) : base.StabilityOf(sampled);
    }

    public override IEnumerable<Fact> Facts(double? sampleRate)
    {
        static string With(double value, string unit) => Numerics.Quantity.WithUnit(value, unit);

        string sign = IsElliptic ? "-" : "";
        string series = $"{With(PerMetre.Resistance, "ohm")}, {With(PerMetre.Inductance, "H")}";
        string shunt = $"{sign}{With(PerMetre.Conductance, "S")} and {sign}{With(PerMetre.Capacitance, "F")}";
        List<Fact> facts = [new("Line", $"{With(Metres, "m")} of {series}, {shunt} a metre")];
        if (DelaySeconds != 0)
        {
            string ohms = Numerics.Quantity.Ohms(NominalOhms);
            string samples = sampleRate is { } rate
                ? $" ({Numerics.Quantity.Rounded(DelaySeconds * rate, 6)} samples)"
                : "";
            facts.Add(new("Wave", $"{ohms}, with a delay of {With(DelaySeconds, "s")}{samples}"));
        }

        return [.. facts, .. base.Facts(sampleRate)];
    }

    protected override PortValues Sampled(DelayPoint point, double sampleRate)
    {
        Jet derivative = Rule.Derivative(point);
        Jet s = derivative.Times(sampleRate);
        if (Rule != Discretization.Wave)
        {
            return At(s);
        }

        // A sample's delay has the exponent -log z exactly, where the rule gives it the derivative.
        double wholeSamples = Math.Floor((DelaySeconds * sampleRate) + 1e-9);
        return At(s, delayError: (derivative + point.Log).Times(wholeSamples));
    }

    /// <summary>1 + x / d1 (1 + x / d2 (1 + ...)): a Taylor series in x, by Horner's rule.</summary>
    private static Jet Taylor(Jet x, params double[] divisors) =>
        divisors.Reverse().Aggregate((Jet)1, (sum, divisor) => 1 + (sum * x).Times(1 / divisor));

    /// <param name="s">The complex frequency.</param>
    /// <param name="delayError">What to take off g: a rule's own version of a delay, less the exact one.</param>
    private PortValues At(Jet s, Jet delayError)
    {
        LineTotals totals = Totals;
        Jet series = totals.Impedance(s);
        Jet shunt = totals.Admittance(s);
        Jet seriesRoot = series.Sqrt();
        Jet shuntRoot = shunt.Sqrt();
        Jet uncorrected = seriesRoot * shuntRoot;
        Jet g = uncorrected - delayError;
        Jet signedShunt = IsElliptic ? -shunt : shunt;
        Jet square = series * signedShunt;

        // These are cosh g and sinh(g) / g, or their circular counterparts.
        Jet even;
        Jet oddOverG;
        if (square.UnscaledValue.Magnitude < SmallSquare && delayError.Value == 0)
        {
            even = Taylor(square, 2, 12, 30);
            oddOverG = Taylor(square, 6, 20, 42);
        }
        else
        {
            even = IsElliptic ? g.Cos() : g.Cosh();
            oddOverG = (IsElliptic ? g.Sin() : g.Sinh()) / uncorrected;
        }

        var chain = new ChainMatrix(even, series * oddOverG, signedShunt * oddOverG, even);
        Jet surgeImpedance = seriesRoot / shuntRoot;
        return new(chain, surgeImpedance, surgeImpedance, ImageTransfer: (-g).Exp());
    }
}
