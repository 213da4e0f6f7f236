using System.Text.Json.Nodes;
using FilterGen.Design.Iir;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Tests.Support;
using Xunit.Abstractions;

namespace FilterGen.Tests.Design;

[Slow]
public class SciPyAgreementTests(ITestOutputHelper log)
{
    private static readonly double[] Hertz = [.. Enumerable.Range(0, 300).Select(i => 10 * Math.Pow(2399, i / 299.0))];

    [Fact]
    public void EveryFamilyBandAndSizingAgreesToAMicrodecibel()
    {
        FilterKeys[] cases = Generators.Orders(highest: 16, lowestEdge: 0.01).Draw(400);
        Assert.Equal(20, cases.DistinctBy(keys => (keys.Family, keys.Band)).Count());
        double worst = 0;
        foreach (
            (FilterKeys keys, JsonNode reference) in cases.Zip(
                Outside.SciPy("response", [.. cases.Select(keys => new { Keys = keys, Hertz })])
            )
        )
        {
            PrototypeFilter filter = Spec.Design(keys.ToString());
            foreach (
                (ILinearFilter ours, string domain) in new (ILinearFilter, string)[]
                {
                    (filter.Analog, "analog"),
                    (filter.Digital, "digital"),
                    (filter.Digital.Coefficients, "digital"),
                }
            )
            {
                foreach (
                    (double hertz, double db, double degrees) in Hertz
                        .Zip(reference[domain]["db"].Numbers(), reference[domain]["degrees"].Numbers())
                        .Where(point => point.Second > -160)
                )
                {
                    ResponsePoint point = ours.At(hertz);
                    worst = Math.Max(worst, Math.Abs(point.MagnitudeDb - db));
                    if (!(worst < 1e-6 && Math.Abs(Math.IEEERemainder(point.PhaseDegrees - degrees, 360)) < 1e-5))
                    {
                        Assert.Fail(
                            $"{keys}: {ours.GetType().Name} at {hertz} Hz gives {point.MagnitudeDb} dB and "
                                + $"{point.PhaseDegrees} degrees, not {db} and {degrees}"
                        );
                    }
                }
            }
        }

        log.WriteLine($"Largest difference: {worst} dB");
    }

    [Fact]
    public void NoLeastOrderExceedsSciPys()
    {
        FilterKeys[] cases = Generators.Masks(narrowest: 1.05).Draw(400);
        foreach ((FilterKeys keys, JsonNode reference) in cases.Zip(Outside.SciPy("least_order", cases)))
        {
            PrototypeFilter filter = Spec.Design(keys.ToString());
            (int analog, int digital) = (
                filter.Analog.Prototype.Characteristic.Order,
                filter.Digital.Prototype.Characteristic.Order
            );
            Assert.True(
                analog <= (int)reference["analog"] && digital <= (int)reference["digital"],
                $"{keys}: {analog} and {digital}, against {reference}"
            );
        }
    }
}
