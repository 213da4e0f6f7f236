namespace FilterGen.Design.Taps;

/// <summary>
/// A passband or a stopband, in cycles a sample: the amplitude there should be Gain, give or take Deviation.
/// </summary>
internal readonly record struct ToleranceBand(double Low, double High, double Gain, double Deviation)
{
    /// <summary>Half the sample rate, in cycles a sample.</summary>
    public const double Nyquist = 0.5;

    public bool IsPassband => Gain == 1;

    public bool StartsAtDc => Low == 0;

    public bool EndsAtNyquist => High == Nyquist;
}
