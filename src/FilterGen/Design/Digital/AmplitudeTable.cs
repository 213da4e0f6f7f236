using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace FilterGen.Design.Digital;

/// <summary>
/// The <see cref="Fir.Amplitude"/> of symmetric taps, at a cost that does not grow with their number. One FFT samples
/// it far more densely than it ripples, and a polynomial through the nearest samples errs by no more than rounding.
/// </summary>
internal sealed class AmplitudeTable
{
    // The error is about (pi / (2 Oversampling))^Nodes of the sum of the taps' magnitudes.
    private const int Oversampling = 8;
    private const int Nodes = 22;

    // The barycentric weights of equally spaced nodes.
    private static readonly double[] Weights =
    [
        .. Enumerable.Range(0, Nodes).Select(i => (i % 2 == 0 ? 1 : -1) * SpecialFunctions.Binomial(Nodes - 1, i)),
    ];

    private readonly int _size;

    // Sample j, at j / _size cycles, is at index j + Nodes.
    private readonly double[] _samples;

    public AmplitudeTable(ImmutableArray<double> taps)
    {
        _size = (int)BitOperations.RoundUpToPowerOf2((uint)(Oversampling * taps.Length));
        var bins = new Complex[_size];
        for (int k = 0; k < taps.Length; k++)
        {
            bins[k] = taps[k];
        }

        Fourier.Forward(bins, FourierOptions.Matlab);
        double WithoutDelay(int j)
        {
            (double sin, double cos) = double.SinCosPi((double)((long)j * (taps.Length - 1) % (2 * _size)) / _size);
            Complex bin = bins[(j + _size) % _size];
            return (bin.Real * cos) - (bin.Imaginary * sin);
        }

        _samples = [.. Enumerable.Range(-Nodes, (_size / 2) + (2 * Nodes)).Select(WithoutDelay)];
    }

    /// <param name="cycles">From 0 to 1/2.</param>
    public double At(double cycles)
    {
        double place = cycles * _size;
        int first = (int)place + 1 - (Nodes / 2);
        if (double.IsInteger(place))
        {
            return _samples[(int)place + Nodes];
        }

        double numerator = 0;
        double denominator = 0;
        for (int i = 0; i < Nodes; i++)
        {
            double weight = Weights[i] / (place - (first + i));
            numerator += weight * _samples[first + i + Nodes];
            denominator += weight;
        }

        return numerator / denominator;
    }
}
