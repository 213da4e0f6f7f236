namespace FilterGen.FixedPoint.Graph;

/// <summary>The limits of a signal's difference from its exact value, in its own LSB. They include zero.</summary>
internal readonly record struct ErrorRange(double Min, double Max)
{
    /// <summary>The greatest magnitude of the error.</summary>
    public double Size => Math.Max(-Min, Max);

    public static ErrorRange operator +(ErrorRange a, ErrorRange b) => new(a.Min + b.Min, a.Max + b.Max);

    /// <summary>The limits of what a sequence of such errors gives, through an impulse response h.</summary>
    /// <param name="dcGain">The sum of h[n].</param>
    /// <param name="peakGain">The sum of |h[n]|.</param>
    public ErrorRange Through(double dcGain, double peakGain)
    {
        double offset = (Min + Max) / 2 * dcGain;
        double swing = (Max - Min) / 2 * peakGain;
        return new(offset - swing, offset + swing);
    }
}
