namespace FilterGen.Design.Responses;

internal enum Excitation
{
    Impulse,
    Step,
}

internal readonly record struct TimePoint(double Seconds, double Value);

/// <summary>
/// Anything with a frequency and a time response: a design, its quantised coefficients, or a circuit.
/// </summary>
internal interface ILinearFilter
{
    ResponsePoint At(double hertz);

    IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count);
}
