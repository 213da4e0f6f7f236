using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// A ladder's response for any values of its parts, by walking the voltage and current from the load to the source. It
/// is many times faster than nodal analysis, and shares nothing with it. The walk is kept as a program for a stack of
/// impedances.
/// </summary>
internal sealed class ChainModel : ICircuitModel
{
    // So little loss changes nothing, but keeps a resonator's impedance off zero.
    private const double MinLoss = 1e-15;
    private const int MaxStackDepth = 8;

    private readonly Ladder _ladder;
    private readonly Losses _losses;
    private readonly List<Step> _program = [];

    public ChainModel(Ladder ladder, Losses losses)
    {
        _ladder = ladder;
        _losses = losses;
        Values = [.. ladder.Parts.Select(part => part.Value)];
        for (int arm = ladder.Arms.Length - 1; arm >= 0; arm--)
        {
            AddSteps(ladder.Arms[arm]);
            _program.Add(ladder.PlacementOf(arm) == Placement.Series ? Step.SeriesArm : Step.ShuntArm);
        }
    }

    /// <summary>A part pushes its impedance, a combination joins the top two, and an arm pops one.</summary>
    private enum Step
    {
        Inductor,
        Capacitor,
        InSeries,
        InParallel,
        SeriesArm,
        ShuntArm,
    }

    /// <summary>The ladder's own values, in the order of <see cref="Ladder.Parts"/>.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The reflection coefficient of an input impedance, against <see cref="Ladder.ReferenceOhms"/>.</summary>
    public Complex Reflection(Complex impedance) =>
        (impedance - _ladder.ReferenceOhms) / (impedance + _ladder.ReferenceOhms);

    public (Complex Gain, Complex InputImpedance) At(double hertz) => At(hertz, Values.AsSpan());

    public (Complex Gain, Complex InputImpedance) At(double hertz, ReadOnlySpan<double> values)
    {
        double w = Math.Tau * hertz;
        var ohmsPerHenry = new Complex(_losses.InductorRate + (MinLoss * w), w);
        var ohmFarads = new Complex(_losses.CapacitorTime, -1 / w);
        Complex voltage = 1;
        Complex current = 1 / _ladder.LoadOhms;
        Span<Complex> stack = stackalloc Complex[MaxStackDepth];
        int top = -1;

        // The walk meets the parts in reverse order.
        int part = values.Length;
        foreach (Step step in _program)
        {
            switch (step)
            {
                case Step.Inductor or Step.Capacitor:
                    part--;
                    top++;
                    stack[top] = step == Step.Inductor ? ohmsPerHenry * values[part] : ohmFarads * (1 / values[part]);
                    break;
                case Step.InSeries or Step.InParallel:
                    Complex a = stack[top];
                    top--;
                    Complex b = stack[top];
                    stack[top] = step == Step.InSeries ? a + b : a * b * Aberth.Reciprocal(a + b);
                    break;
                case Step.SeriesArm:
                    voltage += current * stack[top];
                    top--;
                    break;
                case Step.ShuntArm:
                    current += voltage * Aberth.Reciprocal(stack[top]);
                    top--;
                    break;
            }
        }

        Complex sourceVoltage = voltage + (current * _ladder.SourceOhms);
        return (_ladder.Drive * Aberth.Reciprocal(sourceVoltage), voltage * Aberth.Reciprocal(current));
    }

    public Complex Gain(double hertz, ReadOnlySpan<double> values) => At(hertz, values).Gain;

    public double Decibels(double hertz, ReadOnlySpan<double> values)
    {
        Complex gain = At(hertz, values).Gain;
        double power = (gain.Real * gain.Real) + (gain.Imaginary * gain.Imaginary);
        return double.MaxNumber(10 * Math.Log10(power), double.NegativeInfinity);
    }

    private void AddSteps(Branch branch)
    {
        if (branch is Combination combination)
        {
            AddSteps(combination.Second);
            AddSteps(combination.First);
            _program.Add(combination.InSeries ? Step.InSeries : Step.InParallel);
            return;
        }

        _program.Add(((LcPart)branch).Kind == PartKind.Inductor ? Step.Inductor : Step.Capacitor);
    }
}
