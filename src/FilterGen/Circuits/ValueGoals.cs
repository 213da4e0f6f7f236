using System.Numerics;

namespace FilterGen.Circuits;

/// <summary>What a search wants of a ladder's values, which are in the order of <see cref="Ladder.Parts"/>.</summary>
internal interface IValueGoal
{
    /// <summary>Smooth functions of the values, which should all be small; a magnitude of 1 is the limit.</summary>
    double[] Errors(double[] values);

    /// <summary>The greatest share of any limit that the values take.</summary>
    double Usage(double[] values);

    /// <summary>Numbers on the scale of the errors, which stay as they are only if the response does.</summary>
    double[] Signature(double[] values);
}

/// <summary>The widest margin within a circuit's limits, whatever becomes of its shape.</summary>
internal sealed class MarginGoal(ChainModel model, ResponseLimits limits) : IValueGoal
{
    // A typical reflection coefficient, which puts those on the scale of the errors.
    private const double TypicalReflection = 0.2;

    public double[] Errors(double[] values) => limits.Errors(limits.Decibels(model, values));

    public double Usage(double[] values) => limits.Usage(limits.Decibels(model, values));

    /// <summary>The passband's gain is stationary in the values, and so blind to them; its reflection is not.</summary>
    public double[] Signature(double[] values) =>
        [
            .. limits
                .Hertz.Take(limits.PassbandPoints)
                .Select(hertz => model.Reflection(model.At(hertz, values).InputImpedance) / TypicalReflection)
                .SelectMany((Complex reflection) => new[] { reflection.Real, reflection.Imaginary }),
            .. Errors(values).Skip(limits.PassbandPoints),
        ];
}

/// <summary>The least distance from the design, as a share of a radius.</summary>
internal sealed class NearGoal(DesignDistance distance, double radius) : IValueGoal
{
    public double[] Errors(double[] values) => distance.Differences(values, radius);

    public double Usage(double[] values) => distance.Of(values) / radius;

    public double[] Signature(double[] values) => Errors(values);
}

/// <summary>Two goals at once.</summary>
internal sealed class JointGoal(IValueGoal first, IValueGoal second) : IValueGoal
{
    public double[] Errors(double[] values) => [.. first.Errors(values), .. second.Errors(values)];

    public double Usage(double[] values) => Math.Max(first.Usage(values), second.Usage(values));

    public double[] Signature(double[] values) => [.. first.Signature(values), .. second.Signature(values)];
}
