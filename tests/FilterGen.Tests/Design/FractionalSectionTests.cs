using System.Numerics;
using CsCheck;
using FilterGen.Design.Fractional;
using FilterGen.Reports.Charts;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public sealed class FractionalSectionTests : IDisposable
{
    private static readonly string[] Bands = ["lowpass", "highpass"];
    private static readonly string[] Sections = ["half", "tee", "pi"];

    private readonly Workspace _work = new();

    public static TheoryData<string, string> Shapes =>
        new()
        {
            { "lowpass", "half" },
            { "lowpass", "tee" },
            { "lowpass", "pi" },
            { "highpass", "half" },
            { "highpass", "tee" },
            { "highpass", "pi" },
        };

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheTransferAndTheInputImpedanceAreThoseOfTheCircuit(string band, string section) =>
        Assert.All(new double?[] { null, 316 }, load =>
        {
            var formulas = new SectionFormulas(band, section, 1e-5, 0.8, load);
            Assert.All(Response(formulas.Keys), row => Closeness.OfGain(formulas.Transfer(row[0]), row.Gain(), 1e-9));
            Assert.All(Response(formulas.Keys + "; quantity = 'input-impedance'"), row =>
                Closeness.OfGain(formulas.Walk(row[0], 1 / load ?? 0).InputOhms, row.Gain(), 1e-9)
            );
        });

    [Theory]
    [InlineData("lowpass", "tee", 0.7)]
    [InlineData("lowpass", "pi", 1)]
    [InlineData("highpass", "tee", 1)]
    [InlineData("highpass", "pi", 0.9)]
    public void ASectionThatEndsInItsImageImpedanceShowsItAndPassesItsImageTransfer(
        string band,
        string section,
        double alpha
    )
    {
        var formulas = new SectionFormulas(band, section, 1e-5, alpha, null);
        Assert.All(
            Response(formulas.Keys + "; quantity = 'image-impedance'")
                .Zip(
                    Response(formulas.Keys + "; quantity = 'image-transfer'"),
                    Response(formulas.Keys.Replace("open", "image"))
                ),
            rows =>
            {
                (Complex transfer, Complex input) = formulas.Walk(rows.First[0], 1 / rows.First.Gain());
                Closeness.OfGain(input, rows.First.Gain(), 1e-8);
                Closeness.OfGain(transfer, rows.Second.Gain(), 1e-8);
                Closeness.OfGain(transfer, rows.Third.Gain(), 1e-8);

                // The other branch also matches itself, but is not passive.
                Assert.InRange(rows.First[2], -90 - 1e-9, 90 + 1e-9);
                Assert.True(rows.Second[1] < 1e-9);
            }
        );
    }

    [Fact, Slow]
    public void DigitalModelsAgreeWithThePapersRecurrences()
    {
        var requests = Gen.Select(
                Generators.Logarithmic(0.3, 1),
                Generators.Logarithmic(300, 1e4),
                Gen.OneOf("backward", "bdf2", "bilinear"),
                Gen.OneOf("316", "open", "matched")
            )
            .Draw(24)
            .Select(
                (drawn, i) =>
                    new
                    {
                        Count = 50,
                        Band = Bands[i / 12],
                        Section = Sections[i % 3],
                        Quantity = FractionalSection.AllQuantities[i % 4].Key,
                        Inductance = 1,
                        Capacitance = 1e-5,
                        Alpha = drawn.Item1,
                        Rate = drawn.Item2,
                        Rule = drawn.Item3,
                        Source = 0,
                        Load = drawn.Item4,
                    }
            )
            .ToArray();
        Assert.All(requests.Zip(Outside.Recurrences("section", requests)), pair =>
        {
            var r = pair.First;
            string keys =
                Invariant($"{Spec.Section}; band = '{r.Band}'; section = '{r.Section}'; ")
                + Invariant($"quantity = '{r.Quantity}'; alpha = {r.Alpha}; sample_rate = {r.Rate}; ")
                + Invariant($"discretization = '{r.Rule}'; load = '{r.Load}'");
            Closeness.OfWeights(
                pair.Second,
                _work.Run("response", _work.Spec(keys), "--impulse", "50").Rows.Select(row => row[1]),
                of: keys
            );
        });
    }

    /// <summary>
    /// An open half section steps as 1 - E(-t^(1 + alpha) / LC), with E the Mittag-Leffler function of that order.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(0.7)]
    public void AnOpenHalfSectionStepsAsMittagLefflersFunction(double alpha) =>
        Assert.All(
            _work.Run("response", _work.Spec(Invariant($"{Spec.Section}; alpha = {alpha}")), "--step", "100").Rows[
                ..20
            ],
            row =>
                Assert.Equal(
                    -Enumerable
                        .Range(1, 60)
                        .Sum(k =>
                            Math.Pow(-Math.Pow(row[0], 1 + alpha) / 1e-5, k)
                            / MathNet.Numerics.SpecialFunctions.Gamma(((1 + alpha) * k) + 1)
                        ),
                    row[1],
                    1e-7
                )
        );

    [Fact]
    public Task TheManualsPlotIsCurrent()
    {
        var filter = (IrrationalFilter)SpecificationReader.Load(Repository.Example("constant-phase"), []).Filter;
        return Verify(
                Snapshots.Sheet([
                    .. IrrationalPlots
                        .OfOrders((FractionalSection)filter.Model, filter.Design().View)
                        .Select(plot => plot.Chart),
                ]),
                "svg"
            )
            .UseDirectory(Path.Combine(Repository.Root, "docs"))
            .UseFileName("fractional-lc");
    }

    private double[][] Response(string keys) =>
        _work.Run("response", _work.Spec(keys), "--at", "0.5,20,60,90,400,9000").Rows;
}
