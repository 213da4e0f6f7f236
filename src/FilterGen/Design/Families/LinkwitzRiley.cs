using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// Two Butterworth filters of half the order in series: |K| = 1 / (1 + w^n). The magnitudes of the low-pass and the
/// high-pass add up to 1, and their phases differ by n quarter turns at every frequency.
/// </summary>
internal sealed record LinkwitzRiley() : Family(Name, "Linkwitz-Riley")
{
    public const string Name = "linkwitz-riley";

    /// <summary>The level of half the amplitude, a loss of 6.0206 dB; see <see cref="LossLevels"/>.</summary>
    public static double HalfAmplitude { get; } = Math.Log(3);

    public override int HighestOrder => 100;

    public override double? CrossoverLevel => HalfAmplitude;

    public override Characteristic Approximate(PrototypeRequest request) =>
        int.IsEvenInteger(request.Order) ? new SquaredButterworth(request.Order) : throw OddOrder(request.Order);

    public static CannotMeetException OddOrder(int order) =>
        CannotMeetException.OutOfRange(
            "order",
            "a Linkwitz-Riley filter is a Butterworth filter twice over, so its order is even",
            Invariant($"Use {order - 1} or {order + 1}.")
        );

    /// <summary>eps^2 psi = w^n (w^n + 2). Every pole is double, so they come from their closed form.</summary>
    private sealed class SquaredButterworth(int order) : Characteristic
    {
        public override int Order => order;

        private int Half => order / 2;

        public override double Level(double w)
        {
            double logPower = order * Math.Log(w);
            return logPower + Math.Log(2) + LossLevels.LogLoss(logPower - Math.Log(2));
        }

        protected override BigPolynomial ReflectedPower(int bits)
        {
            BigReal[] terms = [.. Enumerable.Repeat(new BigReal(0, bits), order + 1)];
            terms[Half] = new BigReal(2, bits);
            terms[order] = new BigReal(1, bits);
            return new(terms);
        }

        protected override IEnumerable<Complex> SolveForPoles() => [.. ButterworthPoles(), .. ButterworthPoles()];

        protected override IEnumerable<Complex> DistinctPoles() =>
            [.. ButterworthPoles().Select(pole => pole / 2), .. ButterworthPoles()];

        private IEnumerable<Complex> ButterworthPoles()
        {
            IEnumerable<Complex> pairs = NodePhases(Half)
                .Select(phase => new Complex(-double.SinPi(phase / 2), double.CosPi(phase / 2)));
            return int.IsOddInteger(Half) ? pairs.Append(-1) : pairs;
        }
    }
}
