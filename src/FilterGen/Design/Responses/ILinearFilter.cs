namespace FilterGen.Design.Responses;

/// <summary>The input whose response in time is wanted.</summary>
internal enum Excitation
{
    Impulse,
    Step,
}

/// <summary>One sample of a response in time.</summary>
internal readonly record struct TimePoint(double Seconds, double Value);

/// <summary>
/// Anything with a frequency and a time response: a design, its quantised coefficients, or a circuit.
/// </summary>
internal interface ILinearFilter
{
    ResponsePoint At(double hertz);

    IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count);
}
