using System.Numerics;
using FilterGen.Circuits.Parts;

namespace FilterGen.Circuits.Ladders;

/// <summary>The widest margin within a ladder's limits, whatever becomes of its shape.</summary>
internal sealed class MarginGoal(ChainModel model, ResponseLimits limits) : IValueGoal
{
    // A typical reflection coefficient, which puts those on the scale of the errors.
    private const double TypicalReflection = 0.2;

    public double[] Errors(double[] values) => limits.Errors(limits.Decibels(model, values));

    public double Usage(double[] values) => limits.Usage(limits.Decibels(model, values));

    /// <summary>The passband's gain is stationary in the values, and so blind to them; its reflection is not.</summary>
    public double[] Signature(double[] values)
    {
        List<double> signature = [];
        foreach (double hertz in limits.PassbandHertz)
        {
            Complex reflection = model.Reflection(model.At(hertz, values).InputImpedance) / TypicalReflection;
            signature.AddRange(reflection.Real, reflection.Imaginary);
        }

        return [.. signature, .. Errors(values).Skip(limits.PassbandPoints)];
    }
}
