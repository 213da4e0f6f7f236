using System.Text.Json.Nodes;
using CsCheck;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports.Designs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

/// <summary>SciPy measures the coefficients that seeded specifications get, on every kind of digital target.</summary>
[Slow]
public class FidelitySweepTests
{
    private const int Batches = 30;
    private const int InABatch = 7;

    // Beyond this, SciPy's own rounding shows in its figure.
    private const double FinestDb = 180;

    private static readonly Gen<string> Filters = Gen.OneOf(
        Generators.Masks(narrowest: 2).Select(keys => keys.ToString()),
        Generators.Orders(highest: 6, lowestEdge: 0.004).Select(keys => keys.ToString()),
        Generators.FirMasks("equiripple", maxTaps: 50).Select(keys => keys.ToString()),
        Gen.Select(Generators.Between(10, 30), Generators.Logarithmic(4000, 18000), (half, hertz) =>
            Invariant($"family = 'kaiser'; sample_rate = 48000; taps = {(2 * half) + 1}; cutoff = {hertz}")
        ),
        Gen.Select(
            Gen.OneOf("peak", "lowshelf", "highshelf"),
            Generators.Logarithmic(30, 15000),
            Generators.Between(-12, 12),
            (band, hertz, boost) =>
                Invariant($"family = 'biquad'; sample_rate = 48000; band = '{band}'; cutoff = {hertz}; ")
                + Invariant($"q = 1.3; boost = {boost + 0.5}")
        )
    );

    private static readonly Gen<(string Name, string Keys)> Targets = Gen.OneOf(
        ("host", ""),
        ("cortex-m0", ""),
        ("cortex-m4", ""),
        ("rv32imac", ""),
        ("avr", ""),
        ("vhdl", ""),
        ("xilinx7", ""),
        ("ecp5", "architecture = 'serial'"),
        ("ice40-up5k", "architecture = 'serial'"),
        ("ice40-hx8k", "")
    );

    private static readonly Gen<int?> Limits = Gen.OneOf<int?>(null, null, null, 30, 45, 75, 100);

    private static readonly (string Filter, (string Name, string Keys) Target, int? Limit)[] Drawn = Gen.Select(
            Filters,
            Targets,
            Limits
        )
        .Draw(Batches * InABatch);

    [Theory]
    [SweepIndices(Batches)]
    public void SciPyFindsEachFilterWithinItsFidelityAndAgreesWithTheFigure(int batch)
    {
        var cases = Drawn
            .Skip(batch * InABatch)
            .Take(InABatch)
            .Select(drawn =>
            {
                string limit = drawn.Limit is null ? "" : Invariant($"fidelity = {drawn.Limit}");
                string keys = $"{drawn.Filter}; [target.{drawn.Target.Name}]; {drawn.Target.Keys}; {limit}";
                return (Keys: keys, LimitDb: drawn.Limit ?? 60, Filter: Spec.Realise(keys, drawn.Target.Name));
            })
            .ToArray();

        JsonNode[] measured = Outside.SciPy("fidelity", [.. cases.Select(each => Request(each.Keys, each.Filter))]);
        Assert.All(
            cases.Zip(measured, (each, db) => (each.Keys, each.LimitDb, each.Filter, SciPyDb: (double)db)),
            each =>
            {
                Assert.True(each.SciPyDb >= each.LimitDb, $"{each.SciPyDb} dB for {each.Keys}");
                Assert.Equal(Math.Min(each.SciPyDb, FinestDb), Math.Min(each.Filter.Fidelity.Db, FinestDb), 0.5);
            }
        );
    }

    /// <summary>Only an FIR filter may follow another design than the specification's, and then a longer one.</summary>
    private static object Request(string keys, FixedPointFilter filter)
    {
        DigitalFilter designed = Spec.Parse(keys).Filter.Digital.Coefficients;
        bool isLonger = filter.Quantised is Fir && filter.Quantised.Order > designed.Order;
        return new
        {
            Design = Printed(isLonger ? filter.Design.Coefficients : designed),
            Built = Printed(filter.Quantised),
        };
    }

    private static object Printed(DigitalFilter filter)
    {
        JsonObject json = [];
        DesignJson.AddCoefficients(json, filter);
        return new { Sos = json["sos"], Taps = json["taps"] };
    }
}
