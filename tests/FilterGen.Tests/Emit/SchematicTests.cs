using System.Drawing;
using FilterGen.BackEnds.Spice.Ladders;
using FilterGen.Circuits.Ladders;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Emit;

[Slow]
public class SchematicTests
{
    public static TheoryData<string, string> Topologies =>
        new MatrixTheoryData(
            [
                "passband = 1e3",
                "band = 'highpass'; passband = 1e9",
                "band = 'bandpass'; passband = [1e6, 1.1e6]",
                "band = 'bandstop'; passband = [1e6, 1.1e6]",
            ],
            ["", "first = 'series'", "source = 0", "load = 'open'", "series = 'E12'; tolerance = 0.01"]
        );

    [Theory]
    [MemberData(nameof(Topologies))]
    public void LabelsAreClearAndTheWiresAreTheNetlists(string band, string options) =>
        Check(
            Spec.Circuit(
                $"family = 'elliptic'; order = {(options.Contains("E12") ? 3 : 11)}; ripple = 0.1; "
                    + $"attenuation = 90; {band}",
                options
            ).Wired
        );

    [Fact]
    public void SoAreThoseOfCoupledResonators() =>
        Check(
            Spec.Circuit(
                "family = 'butterworth'; band = 'bandpass'; order = 3; cutoff = [1e7, 1.02e7]",
                "topology = 'coupled'; series = 'E12'"
            ).Wired
        );

    private static void Check(WiredLadder ladder)
    {
        Schematic drawing = SchematicLayout.Draw(ladder);

        // Digits in DejaVu Sans Bold, about the widest font that a browser picks, are 8.4 pixels wide at this size.
        Rectangle[] labels =
        [
            .. drawing.Labels.Select(label =>
            {
                int width = (int)(label.Text.Length * (label.IsName ? 8.4 : 7.7));
                return new Rectangle(
                    label.Anchor == "middle" ? label.X - (width / 2) : label.X,
                    label.Y - 10,
                    width,
                    13
                );
            }),
        ];
        Rectangle[] ink =
        [
            .. drawing.Wires.Select(wire =>
                Rectangle.FromLTRB(
                    Math.Min(wire.X1, wire.X2) - 1,
                    Math.Min(wire.Y1, wire.Y2) - 1,
                    Math.Max(wire.X1, wire.X2) + 1,
                    Math.Max(wire.Y1, wire.Y2) + 1
                )
            ),
            .. drawing.Symbols.Select(symbol =>
                symbol.Degrees == 0
                    ? new Rectangle(symbol.X - 22, symbol.Y - 12, 44, 24)
                    : new Rectangle(symbol.X - 15, symbol.Y - 22, 30, 44)
            ),
        ];
        Assert.All(labels.Index(), label =>
        {
            Assert.True(
                new Rectangle(0, 0, drawing.Width, drawing.Height).Contains(label.Item),
                drawing.Labels[label.Index].Text
            );
            Assert.DoesNotContain(labels.Skip(label.Index + 1).Concat(ink), label.Item.IntersectsWith);
        });

        // Read the circuit back: ends that lie on a wire join it, and each row's open dots join the next row's.
        Symbol[] parts = [.. drawing.Symbols.Where(symbol => symbol.Kind is "inductor" or "capacitor")];
        Point[] pins =
        [
            .. parts.SelectMany(
                p => new[] { -22, 22 },
                (p, lead) => p.Degrees == 0 ? new Point(p.X + lead, p.Y) : new Point(p.X, p.Y + lead)
            ),
        ];
        Point[] links = [.. drawing.Dots.Where(dot => dot.IsOpen).Select(dot => new Point(dot.X, dot.Y))];
        Dictionary<Point, Point> net = pins.Concat(
                drawing.Wires.SelectMany(w => new Point[] { new(w.X1, w.Y1), new(w.X2, w.Y2) })
            )
            .Distinct()
            .ToDictionary(point => point);
        Point Find(Point point) => net[point] == point ? point : Find(net[point]);
        IEnumerable<(Point, Point)> joins = drawing
            .Wires.Zip(ink)
            .SelectMany(
                wire => net.Keys.Where(wire.Second.Contains),
                (wire, point) => (new Point(wire.First.X1, wire.First.Y1), point)
            )
            .Concat(links.Chunk(4).SelectMany(link => new[] { (link[0], link[2]), (link[1], link[3]) }));
        foreach ((Point a, Point b) in joins.ToArray())
        {
            net[Find(a)] = Find(b);
        }

        (string Node, Point Net)[] pairs =
        [
            .. ladder.Parts.SelectMany(element => new[] { element.From, element.To }).Zip(pins.Select(Find)).Distinct(),
        ];
        Assert.Equal(
            ladder.Parts.Select(element => element.Kind.ToString().ToLowerInvariant()),
            parts.Select(part => part.Kind)
        );
        Assert.Equal(
            (pairs.Length, pairs.Length),
            (pairs.DistinctBy(pair => pair.Node).Count(), pairs.DistinctBy(pair => pair.Net).Count())
        );
    }

    private sealed class MatrixTheoryData : TheoryData<string, string>
    {
        public MatrixTheoryData(string[] first, string[] second) =>
            Array.ForEach(first, a => Array.ForEach(second, b => Add(a, b)));
    }
}
