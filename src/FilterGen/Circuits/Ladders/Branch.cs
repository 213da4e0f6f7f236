using FilterGen.Circuits.Netlists;

namespace FilterGen.Circuits.Ladders;

/// <summary>A two-terminal network of inductors and capacitors.</summary>
internal abstract record Branch
{
    public abstract IEnumerable<LcPart> Parts();

    /// <summary>This network with each part replaced by another network.</summary>
    public abstract Branch Substitute(Func<LcPart, Branch> replace);

    /// <summary>The network whose impedance equals this one's admittance.</summary>
    public abstract Branch Dual();
}

/// <summary>One inductor or capacitor, in henries or farads.</summary>
internal sealed record LcPart(PartKind Kind, double Value) : Branch
{
    public override IEnumerable<LcPart> Parts() => [this];

    public override Branch Substitute(Func<LcPart, Branch> replace) => replace(this);

    public override Branch Dual() => Opposite(Value);

    /// <summary>A part of the other kind.</summary>
    public LcPart Opposite(double value) =>
        new(Kind == PartKind.Inductor ? PartKind.Capacitor : PartKind.Inductor, value);
}

/// <summary>Two networks in series or in parallel.</summary>
internal sealed record Combination(bool InSeries, Branch First, Branch Second) : Branch
{
    public override IEnumerable<LcPart> Parts() => First.Parts().Concat(Second.Parts());

    public override Branch Substitute(Func<LcPart, Branch> replace) =>
        new Combination(InSeries, First.Substitute(replace), Second.Substitute(replace));

    public override Branch Dual() => new Combination(!InSeries, First.Dual(), Second.Dual());
}
