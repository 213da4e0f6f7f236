namespace FilterGen.Circuits.Parts;

/// <summary>What a search wants of a circuit's values, in the order of <see cref="ICircuitModel.Values"/>.</summary>
internal interface IValueGoal
{
    /// <summary>Smooth functions of the values, which should all be small; a magnitude of 1 is the limit.</summary>
    double[] Errors(double[] values);

    /// <summary>The greatest share of any limit that the values take.</summary>
    double Usage(double[] values);

    /// <summary>Numbers on the scale of the errors, which stay as they are only if the response does.</summary>
    double[] Signature(double[] values);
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
