using FilterGen.Circuits.Netlists;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Ladders;

/// <summary>A ladder as named parts between named nodes, with its values as the SPICE file prints them.</summary>
/// <param name="Ladder">The ladder with its printed values.</param>
/// <param name="Losses">What gives each part its series resistance.</param>
/// <param name="Arms">The parts of each arm, from the source to the load.</param>
/// <param name="LoadNode">The output node, or the input node in a ladder of one shunt arm.</param>
internal sealed record WiredLadder(
    Ladder Ladder,
    Losses Losses,
    ImmutableArray<ImmutableArray<ReactivePart>> Arms,
    string LoadNode
)
{
    // The source is simulated in Norton form, which one of 0 ohm lacks. It is given this share of the load.
    private const double IdealSourceShare = 1e-18;

    public double SourceOhms => Ladder.SourceOhms;

    public double LoadOhms => Ladder.LoadOhms;

    /// <summary>All the parts, in the order of <see cref="Ladder.Parts"/>.</summary>
    public ImmutableArray<ReactivePart> Parts => [.. Arms.SelectMany(arm => arm)];

    public Netlist Netlist => new(Parts);

    public static WiredLadder Wire(Ladder exact, Losses losses, int digits = SpiceNumber.DefaultDigits)
    {
        Ladder printed = exact.With([.. exact.Parts.Select(part => SpiceNumber.AsPrinted(part.Value, digits))]) with
        {
            SourceOhms = SpiceNumber.AsPrinted(exact.SourceOhms),
            LoadOhms = SpiceNumber.AsPrinted(exact.LoadOhms),
        };
        return new Wiring(losses).Wire(printed);
    }

    /// <summary>The ladder between its ends, whose response is <see cref="Ladder.Drive"/> times U2/E.</summary>
    /// <param name="design">It gives only the scales of time and frequency.</param>
    public NetlistFilter Terminated(AnalogDesign design)
    {
        double sourceOhms = SourceOhms > 0 ? SourceOhms : IdealSourceShare * LoadOhms;
        List<Component> ends =
        [
            new CurrentSource("I1", Netlist.Reference, Netlist.Input, Amperes: 1),
            new Resistor("Rs", Netlist.Input, Netlist.Reference, sourceOhms),
        ];
        if (double.IsFinite(LoadOhms))
        {
            ends.Add(new Resistor("Rl", LoadNode, Netlist.Reference, LoadOhms));
        }

        // One ampere beside Rs stands for E = Rs volts behind it.
        double drive = Ladder.Drive;
        return new NetlistFilter(Netlist.ConnectedTo(ends), LoadNode, volts => drive * volts / sourceOhms, design);
    }

    /// <summary>Names one ladder's parts and nodes.</summary>
    private sealed class Wiring(Losses losses)
    {
        private int _innerNodes;

        public WiredLadder Wire(Ladder ladder)
        {
            int lastSeriesArm = Enumerable
                .Range(0, ladder.Arms.Length)
                .LastOrDefault(arm => ladder.PlacementOf(arm) == Placement.Series, -1);
            List<ImmutableArray<ReactivePart>> arms = [];
            string node = Netlist.Input;
            foreach ((int arm, Branch branch) in ladder.Arms.Index())
            {
                string from = node;
                string to = Netlist.Reference;
                if (ladder.PlacementOf(arm) == Placement.Series)
                {
                    to = arm == lastSeriesArm ? Netlist.Output : NewNode();
                    node = to;
                }

                arms.Add(WithDistinctNames(Connect(branch, Invariant($"{arm + 1}"), from, to)));
            }

            return new WiredLadder(ladder, losses, [.. arms], LoadNode: node);
        }

        /// <summary>Adds a letter to the name of each part of a kind that an arm has several of, as in C2a.</summary>
        private static ImmutableArray<ReactivePart> WithDistinctNames(ReactivePart[] arm)
        {
            ReactivePart Lettered(ReactivePart part, int index)
            {
                if (arm.Count(other => other.Kind == part.Kind) == 1)
                {
                    return part;
                }

                int earlier = arm.Take(index).Count(other => other.Kind == part.Kind);
                return part with { Name = part.Name + (char)('a' + earlier) };
            }

            return [.. arm.Select(Lettered)];
        }

        private ReactivePart[] Connect(Branch branch, string label, string from, string to)
        {
            if (branch is Combination combination)
            {
                string? middle = combination.InSeries ? NewNode() : null;
                ReactivePart[] first = Connect(combination.First, label, from, middle ?? to);
                ReactivePart[] second = Connect(combination.Second, label, middle ?? from, to);
                return [.. first, .. second];
            }

            var part = (LcPart)branch;
            double lossOhms = SpiceNumber.AsPrinted(losses.OhmsOf(part));
            return [ReactivePart.Of(part.Kind, label, from, to, part.Value) with { SeriesOhms = lossOhms }];
        }

        private string NewNode()
        {
            _innerNodes++;
            return Invariant($"n{_innerNodes}");
        }
    }
}
