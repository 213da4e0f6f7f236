using FilterGen.Circuits;
using FilterGen.Design.Figures;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Emit;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Views;

/// <summary>A part, with every field as a netlist or a parts list prints it.</summary>
/// <param name="Name">Such as L2.</param>
/// <param name="Kind">inductor or capacitor.</param>
/// <param name="From">A node.</param>
/// <param name="To">The other.</param>
/// <param name="Value">In exponent notation.</param>
/// <param name="Unit">H or F.</param>
/// <param name="Text">The value as people write it.</param>
/// <param name="Ohms">Its loss; null for none.</param>
/// <param name="LoopOhms">
/// For a lossless inductor that closes a loop at DC, a resistance too small to matter; otherwise 0.
/// </param>
/// <param name="Sensitivity">See <see cref="Circuits.Sensitivity.PassbandDb"/>.</param>
internal sealed record PartView(
    string Name,
    string Kind,
    string From,
    string To,
    string Value,
    string Unit,
    string Text,
    string? Ohms,
    string LoopOhms,
    string Sensitivity
);

/// <summary>One arm of a ladder.</summary>
internal sealed record ArmView(string Placement, string Comment, ImmutableArray<PartView> Parts);

/// <summary>What the templates of a circuit target show.</summary>
internal sealed class SpiceView(string name, PrototypeFilter filter, Circuit circuit, string? dialect)
{
    private const int PointsPerDecade = 100;
    private const int EdgePoints = 1001;

    // The step bench runs until the response has settled, or for this many cycles of the band edge.
    private const double MaxCycles = 100;
    private const double StepsPerCycle = 400;

    private readonly Netlist _netlist = circuit.Netlist;

    public string Name => name;

    public string Subcircuit => SpiceNames.Subcircuit(name);

    public bool Ltspice => dialect == "ltspice";

    public IReadOnlyList<string> Banner => field ??= CircuitHeader.Of(name, filter, circuit);

    /// <summary>What the parts are, and the choices that were made.</summary>
    public ImmutableArray<string> Remarks =>
        [.. CircuitHeader.Parts(circuit).Concat(circuit.Notes).SelectMany(Commentary.Wrapped)];

    public string Terminations =>
        $"a source of {Quantity.Ohms(_netlist.SourceOhms)} and "
        + $"{(LoadOhms is null ? "an open load" : $"a load of {Quantity.Ohms(_netlist.LoadOhms)}")}";

    /// <summary>Null for an ideal source.</summary>
    public string? SourceOhms => _netlist.SourceOhms > 0 ? Netlist.Print(_netlist.SourceOhms) : null;

    /// <summary>Null for an open load.</summary>
    public string? LoadOhms => double.IsFinite(_netlist.LoadOhms) ? Netlist.Print(_netlist.LoadOhms) : null;

    /// <summary>The source voltage that makes V(out) the response.</summary>
    public string Amplitude => Netlist.Print(_netlist.Ladder.Drive);

    public bool NeedsLink => _netlist.LoadNode != Netlist.Output;

    public IReadOnlyList<ArmView> Arms =>
        field ??= [
            .. _netlist
                .Elements.Zip(Parts())
                .GroupBy(part => part.First.Arm, part => part.Second)
                .Select(arm => new ArmView(
                    _netlist.Ladder.PlacementOf(arm.Key).ToString().ToLowerInvariant(),
                    $"{_netlist.Ladder.PlacementOf(arm.Key)} arm: "
                        + $"{string.Join(", ", arm.Select(part => $"{part.Name} = {part.Text}"))}",
                    [.. arm]
                )),
        ];

    /// <summary>Whole decades well past both sides, then the band edges closely.</summary>
    public ImmutableArray<Sweep> Sweeps
    {
        get
        {
            FrequencyRange view = Viewport.Whole(circuit.Design, filter.Mask).Hertz;
            int first = (int)Math.Floor(Math.Log10(view.Low)) - 1,
                last = (int)Math.Ceiling(Math.Log10(view.High)) + 1;
            FrequencyRange close = filter.Band.EdgeCount() == 2 ? view : new(view.Low * 5, view.High / 5);
            var decades = new Sweep(
                Invariant($"dec {PointsPerDecade} 1e{first} 1e{last}"),
                ((last - first) * PointsPerDecade) + 1,
                new(Math.Pow(10, first), Math.Pow(10, last))
            );
            return [decades, Sweep.Even(close, EdgePoints)];
        }
    }

    public double StepSeconds => Math.Min(circuit.Design.SettlingSeconds, MaxCycles / HighestEdge);

    /// <summary>The step bench's times: its end, its longest time step, and the rise of its source.</summary>
    public object Step
    {
        get
        {
            double longest = Math.Min(1 / HighestEdge, StepSeconds / 2) / StepsPerCycle;
            return new
            {
                End = Quantity.Rounded(StepSeconds, 3),
                Longest = Quantity.Rounded(longest, 2),
                Rise = Quantity.Rounded(longest / 100, 2),
            };
        }
    }

    public TouchstoneView Touchstone => field ??= new(circuit, Viewport.Whole(circuit.Design, filter.Mask).Hertz);

    public Schematic Schematic => field ??= new(_netlist);

    private double HighestEdge => circuit.Design.EdgesAt(LossLevels.HalfPower).Append(circuit.Design.ScaleHz).Max();

    private IEnumerable<PartView> Parts()
    {
        // Nodes that lossless inductors join are one at DC, as are the two sides of an ideal source.
        List<HashSet<string>> joined =
            _netlist.SourceOhms == 0
                ?
                [
                    [Netlist.Input, Netlist.Reference],
                ]
                : [];
        foreach ((Element e, Sensitivity sensitivity) in _netlist.Elements.Zip(circuit.Sensitivities))
        {
            bool isShort = e is { Kind: PartKind.Inductor, Ohms: 0 },
                closesLoop = isShort && joined.Exists(nodes => nodes.Contains(e.From) && nodes.Contains(e.To));
            if (isShort)
            {
                ILookup<bool, HashSet<string>> touched = joined.ToLookup(nodes =>
                    nodes.Contains(e.From) || nodes.Contains(e.To)
                );
                joined = [.. touched[false], [e.From, e.To, .. touched[true].SelectMany(nodes => nodes)]];
            }

            yield return new(
                e.Name,
                e.Kind.ToString().ToLowerInvariant(),
                e.From,
                e.To,
                Netlist.Print(e.Value, Netlist.MaxDigits),
                e.Unit,
                Quantity.WithUnit(e.Value, e.Unit, 4),
                e.Ohms > 0 ? Netlist.Print(e.Ohms) : null,
                closesLoop ? Quantity.Rounded(1e-9 * e.Value * circuit.Design.Prototype.Transform.Width, 1) : "0",
                Quantity.Rounded(sensitivity.PassbandDb, 3)
            );
        }
    }
}
