namespace FilterGen.Circuits.Ladders;

/// <summary>Values for a ladder, the parts that they make, and how far those lie from the design.</summary>
internal sealed class ValueSet(double[] values, Ladder ladder, double distance, ValueJudge judge)
{
    private JudgedLadder? _judged;

    public double[] Values => values;

    public Ladder Ladder => ladder;

    public int PartCount { get; } = ladder.Parts.Count();

    public double Distance => distance;

    /// <summary>Holds the values to the limits, once. It is slow, so only values that might be chosen get it.</summary>
    public JudgedLadder Judge()
    {
        _judged ??= judge.Judge(ladder);
        return _judged;
    }
}
