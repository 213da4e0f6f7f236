using System.Globalization;

namespace FilterGen.Circuits.Parts;

/// <summary>The preferred values of IEC 60063.</summary>
internal sealed class StandardSeries
{
    /// <summary>The smallest capacitor that is made.</summary>
    public const double MinFarads = 0.1e-12;

    // The table covers 70 decades, from 100e-42 up.
    private const int LowestExponent = -42;
    private const int Decades = 70;

    // The smaller of two capacitors in parallel is at least this share of their sum; less would be lost in the strays.
    private const double MinShare = 5e-4;

    private static readonly int[] E24 =
    [
        100,
        110,
        120,
        130,
        150,
        160,
        180,
        200,
        220,
        240,
        270,
        300,
        330,
        360,
        390,
        430,
        470,
        510,
        560,
        620,
        680,
        750,
        820,
        910,
    ];

    // The fine series follow the rule, with one exception.
    private static readonly int[] E192 =
    [
        .. Enumerable
            .Range(0, 192)
            .Select(k => (int)Math.Round(100 * Math.Pow(10, k / 192.0)))
            .Select(value => value == 919 ? 920 : value),
    ];

    private readonly double[] _values;

    private StandardSeries(int steps)
    {
        int[] source = steps <= E24.Length ? E24 : E192;
        Name = Invariant($"E{steps}");
        _values =
        [
            .. from exponent in Enumerable.Range(LowestExponent, Decades)
            from digits in source.Where((_, i) => i % (source.Length / steps) == 0)
            select double.Parse(Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture),
        ];
    }

    public static ImmutableArray<string> Names { get; } = ["E12", "E24", "E48", "E96", "E192"];

    public string Name { get; }

    public static StandardSeries Named(string name) => new(int.Parse(name[1..], CultureInfo.InvariantCulture));

    /// <summary>The standard values on either side of a value, the nearer first.</summary>
    public double[] Around(double value) =>
        [.. _values.AsSpan(Below(value), 2).ToArray().OrderBy(standard => Math.Abs(Math.Log(standard / value)))];

    public double Nearest(double value) => Around(value)[0];

    /// <summary>Several standard values around a value, the nearest first.</summary>
    public double[] Nearest(double value, int count) =>
        [
            .. Enumerable
                .Range(-count, (2 * count) + 1)
                .Select(steps => Step(Nearest(value), steps))
                .OrderBy(standard => Math.Abs(Math.Log(standard / value)))
                .Take(count),
        ];

    /// <summary>The value so many steps up or down from a standard one.</summary>
    public double Step(double standard, int steps) =>
        _values[Math.Clamp(Below(standard) + steps, 0, _values.Length - 1)];

    /// <summary>
    /// Capacitors for a value, alone or two in parallel with the larger first. The nearest come first.
    /// </summary>
    public IEnumerable<double[]> Sums(double value)
    {
        // The relative error is rounded, so that rounding in a sum does not rank a pair above an equal single value.
        double Error(double[] parts) => Math.Round(Math.Abs((parts.Sum() / value) - 1), 12);
        bool CanBeBought(double[] pair) => pair[1] >= MinFarads || value < 10 * MinFarads;
        return Pairs(value).Where(CanBeBought).Prepend([Nearest(value)]).OrderBy(Error);
    }

    /// <summary>Pairs each value from a sum down to half of it with those on either side of the rest.</summary>
    private IEnumerable<double[]> Pairs(double sum)
    {
        int lowest = Below(sum / 2);
        for (int index = Below(sum); index >= lowest; index--)
        {
            double first = _values[index];
            double rest = sum - first;
            if (rest > MinShare * sum)
            {
                foreach (double second in Around(rest))
                {
                    yield return [Math.Max(first, second), Math.Min(first, second)];
                }
            }
        }
    }

    /// <summary>The index of the greatest standard value that is not above a value.</summary>
    private int Below(double value)
    {
        int index = Array.BinarySearch(_values, value);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, _values.Length - 2);
    }
}
