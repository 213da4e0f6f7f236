using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>Ladders that have tripped other filter tools.</summary>
public sealed class LadderFieldCaseTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void GigahertzBandpassLadderIsCentredOnTheGeometricMean()
    {
        string spec = _work.Spec(
            "family = 'elliptic'; band = 'bandpass'; order = 5; passband = ['1 GHz', '2 GHz']; ripple = 0.1; "
                + "attenuation = 60; [target.ngspice]"
        );
        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        double[][] rows = _work.Run("response", spec, "--target", "ngspice", "--at", "1G,1414213562.373095,2G").Rows;

        Assert.Equal(-0.1, rows[0][1], 1e-8);
        Assert.Equal(-0.1, rows[2][1], 1e-8);
        Assert.Equal(0, rows[1][1], 1e-8);
        Assert.Equal(0, rows[1][2], 1e-6);
    }

    [Theory, Slow]
    [InlineData("first = 'shunt'", 25.20)]
    [InlineData("first = 'series'", 99.20)]
    public void AnEvenChebyshevLadderGetsTheLoadThatItNeeds(string first, double load)
    {
        _work
            .Run(
                "verify",
                _work.Spec(
                    "family = 'chebyshev1'; order = 4; passband = 1e6; ripple = 0.5; [target.ngspice]; "
                        + $"source = 50; {first}"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();
        Assert.Equal(load, (double)_work.Report["targets"]["ngspice"]["load_ohm"], 0.005);
    }

    [Fact, Slow]
    public void AnEvenChebyshevLadderBetweenEqualEndsHasTheModifiedResponseAndSaysSo()
    {
        string spec = _work.Spec(
            "family = 'chebyshev1'; order = 4; passband = 1e6; ripple = 0.5; [target.ngspice]; source = 50; load = 50"
        );
        Assert.Contains("modified even-order response", _work.Run("verify", spec, "-o", _work.Out).Succeeded().Output);
        Assert.All(_work.Run("response", spec, "--target", "ngspice").Rows, row =>
        {
            // T_4 of the frequency that takes its lowest root, sin(pi/8), to zero.
            double x = Math.Pow(double.SinPi(0.125), 2) + Math.Pow(double.CosPi(0.125) * row[0] / 1e6, 2);
            Assert.Equal(
                -10 * Math.Log10(1 + ((Math.Pow(10, 0.05) - 1) * Math.Pow((8 * x * x) - (8 * x) + 1, 2))),
                row[1],
                1e-8
            );
        });
    }
}
