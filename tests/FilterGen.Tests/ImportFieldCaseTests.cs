using System.Text.Json.Nodes;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>Coefficient files that have tripped other filter tools.</summary>
public sealed class ImportFieldCaseTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ACoeFileWithACommaMissingIsReadWholeWithAWarning()
    {
        _work.Write("taps.coe", "Radix = 16;\nCoefficient_Width = 8;\nCoefData = fa,\n26\n40,\n26,\nfa;\n");
        Outcome outcome = _work
            .Run(
                "design",
                _work.Spec("family = 'imported'; sample_rate = 48000; file = 'taps.coe'; fraction_bits = 7"),
                "--json"
            )
            .Exited(0, "warning: ", "taps.coe:4:", "comma");
        Assert.Equal([-6, 38, 64, 38, -6], outcome.Json["digital"]["taps"].Numbers().Select(tap => 128 * tap));
    }

    [Fact, Slow]
    public void SeparateScaleValuesAreFoldedInAndSpreadAgain()
    {
        _work.Write(
            "low.fcf",
            """
            % Coefficient Format: Decimal

            SOS Matrix:
            1  2  1  1  -1.9  0.96
            1  2  1  1  -1.8  0.82

            Scale Values:
            15
            0.005
            0.001
            """
        );
        string spec = _work.Spec("family = 'imported'; sample_rate = 48000; file = 'low.fcf'; [target.host]");
        double[] hertz = [.. Enumerable.Range(0, 2000).Select(i => 2.0 * i)];
        JsonNode first = _work.Run("design", spec, "--json").Json["digital"]["sos"][0];

        // At DC the sections gain 4 / 0.06 and 4 / 0.02, which the three scale values bring to 1.
        Assert.Equal(0, _work.Run("response", spec, "--at", "0").Rows[0][1], 1e-9);
        Assert.Equal(
            0,
            Outside
                .SciPy(
                    "sos_response",
                    new
                    {
                        Sos = new[] { first },
                        Hertz = hertz,
                        SampleRate = 48000,
                    }
                )[0]["db"]
                .Numbers()
                .Max(),
            0.05
        );
        Assert.Equal(12345, Filter.Load(spec).Simulate("host", Enumerable.Repeat(12345, 2000))[^1]);
    }
}
