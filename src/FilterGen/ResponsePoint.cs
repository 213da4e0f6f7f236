using System.Numerics;

namespace FilterGen;

/// <summary>A filter's response at one frequency.</summary>
public readonly struct ResponsePoint
{
    internal ResponsePoint(double frequencyHz, double magnitudeDb, double phaseRadians, double groupDelaySeconds)
    {
        FrequencyHz = frequencyHz;
        MagnitudeDb = magnitudeDb;
        PhaseDegrees = Math.IEEERemainder(double.RadiansToDegrees(phaseRadians), 360) + 0.0; // + 0.0 turns -0 into 0
        GroupDelaySeconds = groupDelaySeconds;
    }

    /// <summary>Where the response was taken.</summary>
    public double FrequencyHz { get; }

    /// <summary>The gain; negative infinity at an exact null.</summary>
    public double MagnitudeDb { get; }

    /// <summary>The phase, wrapped to -180 to 180.</summary>
    public double PhaseDegrees { get; }

    /// <summary>Minus the slope of the phase against angular frequency.</summary>
    public double GroupDelaySeconds { get; }

    internal Complex Gain =>
        Complex.FromPolarCoordinates(Math.Pow(10, MagnitudeDb / 20), double.DegreesToRadians(PhaseDegrees));
}
