using System.Numerics;

namespace FilterGen.Circuits.Parts;

/// <summary>
/// A circuit's response for any values of its parts. Fitting, yield and sensitivity need no more than this, and call
/// it millions of times, from several threads.
/// </summary>
internal interface ICircuitModel
{
    /// <summary>The nominal values. Every other list of values has their order.</summary>
    ImmutableArray<double> Values { get; }

    Complex Gain(double hertz, ReadOnlySpan<double> values);

    /// <summary>The gain in dB. A loss too great for a double counts as infinite.</summary>
    double Decibels(double hertz, ReadOnlySpan<double> values);
}
