using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits;
using FilterGen.Design.Rational;
using FilterGen.Design.Requests;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Spice;

/// <summary>One circuit simulator.</summary>
internal sealed record SpiceTarget : Target, ICircuitTemplates
{
    public SpiceTarget(TargetFile common)
        : base(common) { }

    public override IBackEnd BackEnd => SpiceBackEnd.Instance;

    public override bool IsDigital => false;

    /// <summary>The templates for the circuit of a line or a fractional section.</summary>
    public ImmutableArray<(string Suffix, string Template)> TwoPortTemplates { get; init; } = [];

    /// <summary>Which variant of their text the templates are to give.</summary>
    public string? Dialect { get; init; }

    public override TargetRequest DefaultRequest() => new CircuitRequest(this, new CircuitOptions());

    public override TargetRequest ReadRequest(TableReader table, FilterContext filter) =>
        new CircuitRequest(this, CircuitKeys.Read(table, filter));

    /// <summary>Circuit targets differ only in their files, so one that has no table takes another's circuit.</summary>
    public override TargetRequest RequestWithoutTable(IReadOnlyList<TargetRequest> written)
    {
        if (written.FirstOrDefault(request => request.Target.BackEnd == BackEnd) is not { } other)
        {
            return DefaultRequest();
        }

        string note = $"There is no [target.{Name}], so this is the circuit of [target.{other.Target.Name}].";
        return DefaultRequest().Following(other.Leader ?? other) with { Notes = [note] };
    }

    public override (string Key, string Message)? ObstacleIn(FilterRequest filter) =>
        filter switch
        {
            { HasAnalogForm: false } => ("family", SharedKeys.NoAnalogForm(filter, $"the {Name} target")),
            RationalFilter => ("family", CircuitKeys.NoCircuit(filter, Name)),
            _ => null,
        };
}
