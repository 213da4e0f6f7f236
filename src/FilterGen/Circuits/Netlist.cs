using System.Globalization;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// A part with its name and nodes. <paramref name="Arm"/> counts from 0 at the source, and <paramref name="Ohms"/> is
/// its loss, in series.
/// </summary>
internal sealed record Element(string Name, PartKind Kind, string From, string To, double Value, int Arm, double Ohms)
{
    public string Unit => Kind == PartKind.Inductor ? "H" : "F";
}

/// <summary>A ladder as connected parts, with every value exactly as the SPICE file prints it.</summary>
internal sealed class Netlist
{
    public const string Input = "in";
    public const string Output = "out";
    public const string Reference = "ref";

    // Twelve digits keep even narrow bands exact, up to a pole Q of about a million.
    public const int DefaultDigits = 12;
    public const int MaxDigits = 15;

    private readonly List<Element> _elements = [];
    private int _innerNodes;

    public Netlist(Ladder exact, Losses losses, int digits = DefaultDigits)
    {
        Ladder ladder = exact.Substitute((part, _) => part with { Value = AsPrinted(part.Value, digits) }) with
        {
            SourceOhms = AsPrinted(exact.SourceOhms),
            LoadOhms = AsPrinted(exact.LoadOhms),
        };
        (Ladder, Losses) = (ladder, losses);
        int lastSeries = Enumerable
            .Range(0, ladder.Arms.Length)
            .LastOrDefault(arm => ladder.PlacementOf(arm) == Placement.Series, -1);
        string node = Input;
        for (int arm = 0; arm < ladder.Arms.Length; arm++)
        {
            bool shunt = ladder.PlacementOf(arm) == Placement.Shunt;
            string to =
                shunt ? Reference
                : arm == lastSeries ? Output
                : NewNode();
            Connect(ladder.Arms[arm], node, to, arm);
            node = shunt ? node : to;
        }

        LoadNode = node;
        Elements = [.. _elements.Select(WithDistinctName)];
    }

    public Ladder Ladder { get; }

    public Losses Losses { get; }

    public double SourceOhms => Ladder.SourceOhms;

    public double LoadOhms => Ladder.LoadOhms;

    public ImmutableArray<Element> Elements { get; }

    /// <summary><see cref="Output"/>, or <see cref="Input"/> in a ladder of one shunt arm.</summary>
    public string LoadNode { get; }

    /// <summary>Such as "source 50 ohm, load open".</summary>
    public string Ends =>
        $"source {Quantity.Ohms(SourceOhms)}, load {(double.IsFinite(LoadOhms) ? Quantity.Ohms(LoadOhms) : "open")}";

    /// <summary>Exponent notation, because SPICE reads 1M as milli.</summary>
    public static string Print(double value, int digits = DefaultDigits) =>
        value.ToString($"0.{new string('#', digits - 1)}e+00", CultureInfo.InvariantCulture);

    public static double AsPrinted(double value, int digits = DefaultDigits) =>
        double.Parse(Print(value, digits), CultureInfo.InvariantCulture);

    private Element WithDistinctName(Element element, int index) =>
        _elements.Count(other => other.Name == element.Name) == 1
            ? element
            : element with
            {
                Name = element.Name + (char)('a' + _elements.Take(index).Count(other => other.Name == element.Name)),
            };

    private string NewNode() => Invariant($"n{++_innerNodes}");

    private void Connect(Branch branch, string from, string to, int arm)
    {
        if (branch is Part part)
        {
            _elements.Add(
                new Element(
                    Invariant($"{(part.Kind == PartKind.Inductor ? 'L' : 'C')}{arm + 1}"),
                    part.Kind,
                    from,
                    to,
                    part.Value,
                    arm,
                    AsPrinted(Losses.OhmsOf(part))
                )
            );
        }
        else if (branch is Combination combination)
        {
            string? middle = combination.InSeries ? NewNode() : null;
            Connect(combination.First, from, middle ?? to, arm);
            Connect(combination.Second, middle ?? from, to, arm);
        }
    }
}
