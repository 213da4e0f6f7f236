using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that takes a whole number.</summary>
internal sealed record IntegerKey(string Name, int Min, int Max) : Key<int?>(Name)
{
    /// <summary>A sentence to follow the message about a wrong value.</summary>
    public string? HintIfWrong { get; init; }

    public override ValueKind Kind => ValueKind.WholeNumber;

    public override NumberRange Range => new(Unit.Plain, Min, Max);

    public override int? ReadFrom(TableReader table) =>
        table.Integer(Name, Min, Max, HintIfWrong is null ? "" : $" {HintIfWrong}");

    protected override string Describe(int? value) => Invariant($"{value:N0}");
}
