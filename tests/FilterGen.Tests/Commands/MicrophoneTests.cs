using System.Globalization;
using System.Numerics;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

/// <summary>A sine from a sigma-delta modulator, in a PDM file, through a microphone's decimator.</summary>
[Slow]
public sealed class MicrophoneTests(Xunit.Abstractions.ITestOutputHelper log) : IDisposable
{
    private const int BitRate = 3_072_000;
    private const int OutputRate = 48_000;
    private const double RippleDb = 0.1;
    private const double AttenuationDb = 80;
    private const double MaxNoiseLsb = 0.6;
    private const int FullScale = 1 << 15;

    private const double ToneHz = 1000;
    private const double Amplitude = 0.5;

    // Both are whole cycles of the tone.
    private const int SettlingOutputs = 480;
    private const int MeasuredOutputs = 1920;

    // The modulator's own noise under the stopband's edge of 28 kHz, which the filter may pass, is well below this.
    private const double ModulatorNoiseDb = -90;

    // The noise is shaped by (1 - z^-1)^4 / A(z), a Butterworth high-pass whose gain of 1.5 keeps the loop stable.
    private static readonly double[] Zeros = [1, -4, 6, -4, 1];
    private static readonly double[] Poles = [1, -3.180639, 3.861194, -2.112155, 0.438265];

    private readonly Workspace _work = new();

    /// <summary>
    /// Bits of 1 and -1 have a power of 1, and all of that but the tone's is noise. The mask lowers it by the
    /// attenuation wherever it could alias, and the datapath may add max_noise.
    /// </summary>
    private static double MinSnrDb
    {
        get
        {
            const double TonePower = Amplitude * Amplitude / 2;
            double aliased = (1 - TonePower) * Math.Pow(10, -(AttenuationDb - RippleDb) / 10);
            double rounding = Math.Pow(MaxNoiseLsb / FullScale, 2);
            return 10 * Math.Log10(TonePower / (aliased + rounding + Math.Pow(10, ModulatorNoiseDb / 10)));
        }
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheToneKeepsItsLevelAndTheNoiseIsWithinWhatTheMaskAllows()
    {
        // The second half has the bits of each byte in the wrong order, which must spoil the result.
        bool[] bits = [.. Modulate((SettlingOutputs + MeasuredOutputs) * (BitRate / OutputRate))];
        IEnumerable<byte> reversed = bits.Chunk(8).Select(eight => Pack(Enumerable.Reverse(eight)));
        File.WriteAllBytes(_work["tone.pdm"], [.. bits.Chunk(8).Select(Pack), .. reversed]);
        string spec = _work.Spec(
            Invariant($"family = 'resampler'; sample_rate = {BitRate}; output_rate = {OutputRate}; passband = 20e3; ")
                + Invariant($"ripple = {RippleDb}; attenuation = {AttenuationDb}; [target.cortex-m4]; input_bits = 1")
        );

        _work.Run("run", spec, "--target", "cortex-m4", _work["tone.pdm"], _work["tone.csv"]).Succeeded();

        double[][] halves =
        [
            .. File.ReadLines(_work["tone.csv"])
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture) / FullScale)
                .Chunk(SettlingOutputs + MeasuredOutputs),
        ];
        (double levelDb, double snrDb) = Measure(halves[0][SettlingOutputs..]);
        log.WriteLine($"level {levelDb:0.000} dB, SNR {snrDb:0.0} dB (at least {MinSnrDb:0.0})");

        Assert.Equal(
            [SettlingOutputs + MeasuredOutputs, SettlingOutputs + MeasuredOutputs],
            halves.Select(half => half.Length)
        );
        Assert.InRange(levelDb, -RippleDb, RippleDb);
        Assert.True(snrDb >= MinSnrDb, $"{snrDb} dB");
        Assert.True(Measure(halves[1][SettlingOutputs..]).SnrDb < MinSnrDb);
    }

    private static byte Pack(IEnumerable<bool> bits) =>
        (byte)bits.Aggregate(0, (all, bit) => (2 * all) + (bit ? 1 : 0));

    /// <summary>Feeds back the quantiser's error, so that the bits are the tone plus that error, shaped.</summary>
    private static IEnumerable<bool> Modulate(int count)
    {
        double[] state = new double[Poles.Length];
        for (int n = 0; n < count; n++)
        {
            double wanted = (Amplitude * double.SinPi(2 * ToneHz * n / BitRate)) + state[0];
            double error = (wanted >= 0 ? 1 : -1) - wanted;
            double shaped = error + state[0];
            for (int k = 1; k < Poles.Length; k++)
            {
                state[k - 1] = state[k] + (Zeros[k] * error) - (Poles[k] * shaped);
            }

            yield return wanted >= 0;
        }
    }

    /// <summary>Fits the tone. All the rest counts as noise, with any offset and distortion.</summary>
    private static (double LevelDb, double SnrDb) Measure(double[] samples)
    {
        static Complex Turn(int n) => Complex.FromPolarCoordinates(1, Math.Tau * ToneHz * n / OutputRate);

        Complex tone = samples.Select((sample, n) => sample / Turn(n)).Aggregate(Complex.Add) * 2 / samples.Length;
        double noise = samples.Select((sample, n) => Math.Pow(sample - (tone * Turn(n)).Real, 2)).Average();
        return (20 * Math.Log10(tone.Magnitude / Amplitude), 10 * Math.Log10(Math.Pow(tone.Magnitude, 2) / 2 / noise));
    }
}
