using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// Each part has a resistor in series that gives it its Q at one frequency: R = L * InductorRate, or CapacitorTime / C.
/// </summary>
internal readonly record struct Losses(double InductorRate, double CapacitorTime)
{
    public static Losses Of(CircuitOptions options, double hertz) =>
        new(Math.Tau * hertz / options.InductorQ ?? 0, 1 / (Math.Tau * hertz * options.CapacitorQ) ?? 0);

    public double OhmsOf(Part part) =>
        part.Kind == PartKind.Inductor ? part.Value * InductorRate : CapacitorTime / part.Value;
}

/// <summary>
/// A ladder's response for any values of its parts, by walking the voltage and current from the load to the source. It
/// is many times faster than nodal analysis, and shares nothing with it.
/// </summary>
internal sealed class ChainModel
{
    // So little loss changes nothing, but keeps a resonator's impedance off zero.
    private const double MinLoss = 1e-15;
    private const int DeepestNesting = 8;

    private readonly Ladder _ladder;
    private readonly Losses _losses;
    private readonly List<(Step Step, int Part)> _program = [];

    public ChainModel(Ladder ladder, Losses losses)
    {
        (_ladder, _losses, Values) = (ladder, losses, [.. ladder.Parts.Select(part => part.Value)]);
        int next = Values.Length;
        void Compile(Branch branch)
        {
            if (branch is Combination combination)
            {
                Compile(combination.Second);
                Compile(combination.First);
            }

            _program.Add(
                branch is Part part
                    ? (part.Kind == PartKind.Inductor ? Step.Inductor : Step.Capacitor, --next)
                    : (((Combination)branch).InSeries ? Step.InSeries : Step.InParallel, 0)
            );
        }

        for (int arm = ladder.Arms.Length - 1; arm >= 0; arm--)
        {
            Compile(ladder.Arms[arm]);
            _program.Add((ladder.PlacementOf(arm) == Placement.Series ? Step.SeriesArm : Step.ShuntArm, 0));
        }
    }

    private enum Step
    {
        Inductor,
        Capacitor,
        InSeries,
        InParallel,
        SeriesArm,
        ShuntArm,
    }

    /// <summary>The ladder's own, in the order of <see cref="Ladder.Parts"/>.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The reflection coefficient of an input impedance, against <see cref="Ladder.ReferenceOhms"/>.</summary>
    public Complex Reflection(Complex impedance) =>
        (impedance - _ladder.ReferenceOhms) / (impedance + _ladder.ReferenceOhms);

    public (Complex Gain, Complex InputImpedance) At(double hertz) => At(hertz, Values.AsSpan());

    public (Complex Gain, Complex InputImpedance) At(double hertz, ReadOnlySpan<double> values)
    {
        double w = Math.Tau * hertz;
        Complex perHenry = new(_losses.InductorRate + (MinLoss * w), w),
            timesFarad = new(_losses.CapacitorTime, -1 / w);
        Complex voltage = 1,
            current = 1 / _ladder.LoadOhms;
        Span<Complex> stack = stackalloc Complex[DeepestNesting];
        int top = -1;
        foreach ((Step step, int part) in _program)
        {
            switch (step)
            {
                case Step.Inductor or Step.Capacitor:
                    stack[++top] = step == Step.Inductor ? perHenry * values[part] : timesFarad * (1 / values[part]);
                    break;
                case Step.InSeries or Step.InParallel:
                    (Complex a, Complex b) = (stack[top--], stack[top]);
                    stack[top] = step == Step.InSeries ? a + b : a * b * Aberth.Reciprocal(a + b);
                    break;
                case Step.SeriesArm:
                    voltage += current * stack[top--];
                    break;
                default:
                    current += voltage * Aberth.Reciprocal(stack[top--]);
                    break;
            }
        }

        return (
            _ladder.Drive * Aberth.Reciprocal(voltage + (current * _ladder.SourceOhms)),
            voltage * Aberth.Reciprocal(current)
        );
    }

    /// <summary>A loss too great for a double counts as infinite.</summary>
    public double Decibels(double hertz, ReadOnlySpan<double> values)
    {
        Complex gain = At(hertz, values).Gain;
        return double.MaxNumber(
            10 * Math.Log10((gain.Real * gain.Real) + (gain.Imaginary * gain.Imaginary)),
            double.NegativeInfinity
        );
    }
}
