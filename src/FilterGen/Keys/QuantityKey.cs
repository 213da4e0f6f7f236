using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Numerics;

namespace FilterGen.Keys;

/// <summary>A key that takes a number, which may be written with a prefix and a unit.</summary>
internal sealed record QuantityKey(string Name, Unit Unit, double Min, double Max) : Key<double?>(Name)
{
    /// <summary>Words that may replace the number. One that stands for no number has the value null.</summary>
    public ImmutableArray<Choice<double?>> Choices { get; init; } = [];

    public override ValueKind Kind => ValueKind.Quantity;

    public override IReadOnlyList<Word> Words => Choices;

    public override NumberRange Range => new(Unit, Min, Max);

    /// <summary>The word that a table has for this key; null if it has none.</summary>
    public Choice<double?>? ChoiceIn(TableReader table) =>
        Choices.FirstOrDefault(choice => choice.Spellings.Any(word => table.HasWord(Name, word)));

    public override double? ReadFrom(TableReader table) =>
        ChoiceIn(table) is { } choice ? choice.Value : table.Measure(Name, Unit, Min, Max);

    protected override string Describe(double? value)
    {
        double number = value.GetValueOrDefault();
        if (double.IsInfinity(number))
        {
            return Choices.First(choice => choice.Value == number).Text;
        }

        if (Unit.Dimension == Dimension.Resistance)
        {
            return $"{Quantity.Rounded(number)} ohm";
        }

        return Unit.Symbols == Unit.Decibel.Symbols ? $"{Quantity.Rounded(number)} dB" : Quantity.Rounded(number);
    }
}
