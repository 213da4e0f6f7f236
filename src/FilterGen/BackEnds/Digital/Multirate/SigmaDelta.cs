namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// A sigma-delta modulator of second order, as a PDM microphone has. Its bits are its input plus an error that is
/// shaped by (1 - z^-1)^2, so little of that lies at low frequencies.
/// </summary>
internal static class SigmaDelta
{
    /// <summary>The share of full scale up to which its error stays small.</summary>
    public const double MaxLevel = 0.5;

    /// <summary>A 1 or a -1 for each level, which is a share of full scale.</summary>
    public static IEnumerable<int> Modulate(IEnumerable<double> levels)
    {
        double lastError = 0;
        double errorBefore = 0;
        foreach (double level in levels)
        {
            double wanted = level - (2 * lastError) + errorBefore;
            int bit = wanted >= 0 ? 1 : -1;
            errorBefore = lastError;
            lastError = bit - wanted;
            yield return bit;
        }
    }
}
