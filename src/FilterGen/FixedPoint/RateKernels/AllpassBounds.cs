using System.Numerics;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// What holds in an <see cref="AllpassKernel"/> for every input. Each value is its linear response to the input, plus
/// its responses to the errors of the floors, which lie between -1 and 0. The sums of the magnitudes of those responses
/// bound both. A section's own sum is 1 + 2a, and that of its recursion alone is 1 / (1 - a).
/// </summary>
/// <param name="WordGain">The greatest gain from a branch's input to a value or a difference in it.</param>
/// <param name="WordError">The most that the floors add to any of those.</param>
/// <param name="SumGain">The gain to an output before it is rounded.</param>
/// <param name="Error">What the floors add to that output, in its LSB.</param>
internal sealed record AllpassBounds(double WordGain, double WordError, double SumGain, KernelError Error)
{
    // Responses are added up until the slowest pole has decayed so far. The allowance covers the rest, and the rounding
    // of doubles, many times over.
    private const double FadedShare = 1e-20;
    private const double Allowance = 1 + 1e-9;

    public static AllpassBounds Of(HalfBandAllpass pair, bool isDecimator)
    {
        int length = (int)pair.CountSamplesToDecay(FadedShare);
        AllpassBounds first = OfBranch(pair.Branch(0), length);
        AllpassBounds second = OfBranch(pair.Branch(1), length);

        // A decimator adds the branches, and an interpolator takes each in turn.
        double Join(double a, double b) => isDecimator ? a + b : Math.Max(a, b);
        return new(
            Math.Max(first.WordGain, second.WordGain),
            Math.Max(first.WordError, second.WordError),
            Join(first.SumGain, second.SumGain),
            isDecimator ? first.Error + second.Error : KernelError.InTurn([first.Error, second.Error])
        );
    }

    /// <param name="inputPeak">The greatest magnitude of a branch's input.</param>
    public (ValueRange Words, ValueRange Sum) Ranges(double inputPeak) =>
        (UpTo((inputPeak * WordGain) + WordError), UpTo((inputPeak * SumGain) + Error.Bound));

    private static ValueRange UpTo(double peak) => new(-new BigInteger(peak), new BigInteger(peak));

    private static AllpassBounds OfBranch(ImmutableArray<double> coefficients, int length)
    {
        double[] response = new double[length];
        response[0] = 1;
        double wordGain = 1;
        double wordError = 0;
        KernelError error = default;

        // For each floor so far, the response of the latest section's output to it.
        List<double[]> toErrors = [];
        foreach (double a in coefficients)
        {
            double[] output = Allpass(a, response);
            double differenceGain = response.Select((u, n) => Math.Abs(u - (n == 0 ? 0 : output[n - 1]))).Sum();
            wordGain = Math.Max(wordGain, Math.Max(differenceGain, output.Sum(Math.Abs)));
            response = output;

            double errorOfInput = error.Bound;
            toErrors = [.. toErrors.Select(earlier => Allpass(a, earlier)), Recursion(a, length)];
            error = ErrorOf(toErrors);
            wordError = Math.Max(wordError, errorOfInput + error.Bound);
        }

        return new(Allowance * wordGain, wordError, Allowance * response.Sum(Math.Abs), error);
    }

    private static KernelError ErrorOf(List<double[]> responses)
    {
        double offset = -responses.Sum(response => response.Sum()) / 2;
        double swing = responses.Sum(response => response.Sum(Math.Abs)) / 2;
        double energy = responses.Sum(response => response.Sum(term => term * term));
        return new(Allowance * (Math.Abs(offset) + swing), offset, energy / 12);
    }

    private static double[] Recursion(double a, int length) =>
        [.. Enumerable.Range(0, length).Select(n => Math.Pow(-a, n))];

    private static double[] Allpass(double a, double[] input)
    {
        double[] output = new double[input.Length];
        output[0] = a * input[0];
        for (int n = 1; n < input.Length; n++)
        {
            output[n] = input[n - 1] + (a * (input[n] - output[n - 1]));
        }

        return output;
    }
}
