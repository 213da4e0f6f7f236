using System.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>A transfer function that a standard fixes, with 0 dB at 1 kHz.</summary>
/// <param name="Key">The family's name in a specification.</param>
/// <param name="Title">The name in a headline.</param>
/// <param name="ZerosHz">Each f is a zero at s = -2 pi f.</param>
/// <param name="PolesHz">Each f is a pole at s = -2 pi f.</param>
internal sealed record StandardCurve(
    string Key,
    string Title,
    ImmutableArray<double> ZerosHz,
    ImmutableArray<double> PolesHz
)
{
    private const double UnityHz = 1000;

    // The pole frequencies of IEC 61672-1, by its names.
    private const double F1 = 20.598997;
    private const double F2 = 107.65265;
    private const double F3 = 737.86223;
    private const double F4 = 12194.217;

    public static ImmutableArray<StandardCurve> All { get; } =
    [
        new("a-weighting", "A-weighting", [0, 0, 0, 0], [F1, F1, F2, F3, F4, F4]),
        new("c-weighting", "C-weighting", [0, 0], [F1, F1, F4, F4]),
        new("riaa", "RIAA playback", [CornerHz(318e-6)], [CornerHz(3180e-6), CornerHz(75e-6)]),
    ];

    public TransferFunction ToTransferFunction() => new(AsRoots(ZerosHz), AsRoots(PolesHz), UnityHz);

    private static double CornerHz(double seconds) => 1 / (Math.Tau * seconds);

    private static ImmutableArray<Complex> AsRoots(ImmutableArray<double> corners) =>
        [.. corners.Select(hertz => new Complex(-hertz, 0))];
}
