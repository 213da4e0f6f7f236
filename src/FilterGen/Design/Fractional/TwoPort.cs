using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

/// <summary>A circuit between its ends, and the quantity of it that is the filter.</summary>
internal abstract record TwoPort(PortQuantity Quantity, Ends Ends, Discretization Rule) : IrrationalModel
{
    public sealed override string? Unit =>
        Quantity switch
        {
            PortQuantity.ImageImpedance or PortQuantity.InputImpedance or PortQuantity.A12 => "ohm",
            PortQuantity.Current or PortQuantity.A21 => "S",
            _ => null,
        };

    public sealed override bool IsPlainGain => Quantity is PortQuantity.Transfer or PortQuantity.ImageTransfer;

    /// <summary>Whether the quantity depends on the ends.</summary>
    public bool IsLoaded => Quantity is PortQuantity.Transfer or PortQuantity.Current or PortQuantity.InputImpedance;

    /// <summary>The quantities that a specification may name.</summary>
    public abstract ImmutableArray<(string Key, PortQuantity Quantity)> Quantities { get; }

    public string QuantityKey => Quantities.First(entry => entry.Quantity == Quantity).Key;

    /// <summary>A resistance of the size of its impedances.</summary>
    public abstract double NominalOhms { get; }

    /// <summary>The band that a circuit follows where the specification names none.</summary>
    public abstract FrequencyRange DefaultBand { get; }

    /// <summary>Long enough for a step to show what the circuit does.</summary>
    public abstract double SettlingSeconds { get; }

    /// <summary>The time that a wave takes from one end to the other.</summary>
    public virtual double DelaySeconds => 0;

    /// <summary>The time before which the quantity does not respond.</summary>
    public double ArrivalSeconds =>
        Quantity is PortQuantity.Transfer or PortQuantity.Current or PortQuantity.ImageTransfer ? DelaySeconds : 0;

    /// <summary>Whether nothing takes energy from the circuit itself.</summary>
    protected abstract bool IsLossless { get; }

    protected abstract FrequencyRange AnalogView { get; }

    public abstract PortValues At(Jet s);

    /// <summary>The quantity, with its slope against s.</summary>
    public Jet Value(Complex s) => At(new(s, 1)).Of(Quantity, Ends);

    /// <summary>The analog response, without the impulses in it, as a function of time.</summary>
    public abstract Func<double, double> TimeResponse(Excitation excitation);

    public override PowerSeries Series(double sampleRate) =>
        new(SeriesNode.Analytic(point => Sampled(point, sampleRate).Of(Quantity, Ends)));

    public override IEnumerable<Fact> Facts(double? sampleRate)
    {
        string unit = Unit is null ? "" : $" in {Unit}";
        string ends = IsLoaded ? $"; {Ends}" : "";
        yield return new("Quantity", $"{QuantityKey}{unit}{ends}");
        if (sampleRate is not null)
        {
            yield return new("Discretization", Rule.Description);
        }
    }

    public override Stability StabilityOf(SampledResponse? sampled)
    {
        Stability? unbounded = sampled is null
            ? Stability.Growing(gap => Value(gap), 1e-20 * AnalogView.High, "DC")
            : Stability.Unbounded(sampled.Series, [0, 0.5]);
        if (unbounded is not null)
        {
            return unbounded;
        }

        bool isLoadLossless = Ends.LoadOhms is 0 or double.PositiveInfinity;
        bool isSourceLossless = Ends.SourceOhms == 0 || Quantity == PortQuantity.InputImpedance;
        if (IsLoaded && isLoadLossless && isSourceLossless && IsUndamped(sampled))
        {
            return new(StabilityKind.Marginal, "neither the circuit nor its ends have any loss, so it rings for ever");
        }

        return Stability.Stable;
    }

    public sealed override FrequencyRange View(double? sampleRate) =>
        sampleRate is { } rate ? new(Math.Min(AnalogView.Low, rate / 1000), rate / 2) : AnalogView;

    public sealed override double BulkDelay(SampledResponse sampled, FrequencyRange band) =>
        ArrivalSeconds * sampled.Rate;

    /// <summary>Whether the circuit has no loss, and the discretization of a digital model adds none.</summary>
    protected bool IsUndamped(SampledResponse? sampled) => IsLossless && (sampled is null || Rule.IsLossless);

    /// <summary>The digital model at one value of the unit delay.</summary>
    protected virtual PortValues Sampled(DelayPoint point, double sampleRate) =>
        At(Rule.Derivative(point).Times(sampleRate));
}
