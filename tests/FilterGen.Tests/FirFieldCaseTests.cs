using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>FIR designs that have tripped other filter tools.</summary>
public sealed class FirFieldCaseTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void AnFirLengthComesFromASearchAndNotFromTheFormula()
    {
        // Both deviations are 0.1, for which the formula gives 10 taps.
        var keys = new FilterKeys(
            "equiripple",
            "lowpass",
            null,
            [0.135 * 48000],
            [0.203 * 48000],
            null,
            20 * Math.Log10(1.1 / 0.9),
            20
        );
        Fir fir = Spec.Taps(keys.ToString());
        Assert.Equal(
            (int)
                Outside.SciPy(
                    "remez_length",
                    new
                    {
                        Keys = keys,
                        Least = 4,
                        Most = 20,
                    }
                )[0],
            fir.Taps.Length
        );
        Assert.True(DenseScan.Margin(keys, fir) >= 0);
        _work.Run("design", _work.Spec($"{keys}; taps = 10")).Exited(1, $"Use {fir.Taps.Length} taps");
    }

    [Fact, Slow]
    public void FarMoreTapsThanDoublePrecisionCanUseStillGiveAFilter()
    {
        (double Hertz, double Db)[] points = FirResponse(
            "taps = 542; sample_rate = 2; passband = 0.31; stopband = 0.4",
            sampleRate: 2,
            taps: 542
        );
        Assert.All(points, point =>
            Assert.InRange(
                point.Db,
                point.Hertz <= 0.31 ? -1e-8 : double.NegativeInfinity,
                point.Hertz >= 0.4 ? -200 : 1e-8
            )
        );
    }

    [Fact, Slow]
    public void AWideTransitionHasNoPeak()
    {
        (double Hertz, double Db)[] points = FirResponse(
            "band = 'bandpass'; taps = 200; sample_rate = 1; passband = [0.301, 0.36]; stopband = [0.29, 0.402]",
            sampleRate: 1,
            taps: 200
        );
        Assert.All(points, point =>
            Assert.InRange(
                point.Db,
                point.Hertz is >= 0.301 and <= 0.36 ? -0.07 : double.NegativeInfinity,
                point.Hertz is <= 0.29 or >= 0.402 ? -43 : 0.07
            )
        );
    }

    /// <summary>SciPy's view of the taps of an equiripple design.</summary>
    private (double Hertz, double Db)[] FirResponse(string keys, double sampleRate, int taps)
    {
        double[] ours = _work
            .Run("design", _work.Spec($"family = 'equiripple'; {keys}"), "--json")
            .Json["digital"]["taps"]
            .Numbers();
        double[] hertz = [.. Enumerable.Range(0, 10001).Select(i => sampleRate * i / 20000)];
        Assert.Equal(taps, ours.Length);
        return
        [
            .. hertz.Zip(
                Outside
                    .SciPy(
                        "fir_response",
                        new
                        {
                            Taps = ours,
                            Hertz = hertz,
                            SampleRate = sampleRate,
                        }
                    )[0]["db"]
                    .Numbers()
            ),
        ];
    }
}
