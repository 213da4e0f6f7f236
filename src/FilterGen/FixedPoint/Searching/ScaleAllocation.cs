using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Shares an error budget among the stages, by choosing the scale of each. It starts from the finest scales that fit
/// single words, moves stages to double words until the budget is met, and then spends what is left on savings.
/// </summary>
internal sealed class ScaleAllocation
{
    private readonly StageScaling[] _inSingleWords;
    private readonly StageScaling?[] _inDoubleWords;
    private readonly double _budgetLsb;
    private readonly int[] _scales;

    /// <param name="inSingleWords">Each stage's latest measurement in single words.</param>
    /// <param name="inDoubleWords">Its latest measurement in double words, if there has been one.</param>
    /// <param name="budgetLsb">The limit on the sum of the stages' errors.</param>
    public ScaleAllocation(StageScaling[] inSingleWords, StageScaling?[] inDoubleWords, double budgetLsb)
    {
        _inSingleWords = inSingleWords;
        _inDoubleWords = inDoubleWords;
        _budgetLsb = budgetLsb;
        _scales = [.. inSingleWords.Select(stage => stage.MaxSingleWordScale)];
    }

    private IEnumerable<int> Stages => Enumerable.Range(0, _scales.Length);

    /// <summary>Gives double words to the stages with the most error, until the budget is met.</summary>
    public void WidenWorstStages()
    {
        int[] worstFirst = [.. Stages.OrderByDescending(Error)];
        foreach (int stage in worstFirst)
        {
            if (TotalError() > _budgetLsb)
            {
                _scales[stage] = MeasurementIn(stage, doubleWords: true).MaxDoubleWordScale;
            }
        }
    }

    /// <summary>
    /// In hardware every bit costs, so this drops whichever adds the least error until the budget is spent.
    /// </summary>
    public void DropBits()
    {
        bool hasDropped;
        do
        {
            hasDropped = TryDropOneBit();
        } while (hasDropped);
    }

    /// <summary>
    /// On a processor bits are free but a shift is not, so this gives neighbours one scale where the budget allows. The
    /// nearest neighbours go first.
    /// </summary>
    public void ShareScales()
    {
        int[] boundaries = [.. Stages.Skip(1).OrderBy(stage => Math.Abs(_scales[stage] - _scales[stage - 1]))];
        foreach (int stage in boundaries)
        {
            int previous = stage - 1;
            if (_scales[stage] > _scales[previous])
            {
                TrySetScale(RunOfOneScale(stage, direction: 1), _scales[previous]);
            }
            else
            {
                TrySetScale(RunOfOneScale(previous, direction: -1), _scales[stage]);
            }
        }
    }

    public StageFormat[] ToFormats() => [.. Stages.Select(FormatOf)];

    private StageFormat FormatOf(int stage)
    {
        int scale = Math.Max(_scales[stage], _inSingleWords[stage].MinScale);
        return new(scale, NeedsDoubleWords(stage, scale));
    }

    private bool TryDropOneBit()
    {
        foreach (int stage in Stages.OrderBy(Error))
        {
            if (TrySetScale([stage], _scales[stage] - 1))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives stages a scale, unless that is too coarse for one of them or breaks the budget.</summary>
    private bool TrySetScale(List<int> stages, int scale)
    {
        double addedError = stages.Sum(stage => ErrorAt(stage, scale) - Error(stage));
        bool fits =
            stages.All(stage => scale >= _inSingleWords[stage].MinScale) && TotalError() + addedError <= _budgetLsb;
        if (fits)
        {
            foreach (int stage in stages)
            {
                _scales[stage] = scale;
            }
        }

        return fits;
    }

    /// <summary>A stage and those after it, or before it, for as long as they have its scale.</summary>
    private List<int> RunOfOneScale(int first, int direction)
    {
        List<int> run = [];
        for (int stage = first; stage >= 0 && stage < _scales.Length; stage += direction)
        {
            if (_scales[stage] != _scales[first])
            {
                break;
            }

            run.Add(stage);
        }

        return run;
    }

    private bool NeedsDoubleWords(int stage, int scale) => scale > _inSingleWords[stage].MaxSingleWordScale;

    /// <summary>Until a stage has been drafted in double words, its measurement in single words stands in.</summary>
    private StageScaling MeasurementIn(int stage, bool doubleWords) =>
        doubleWords && _inDoubleWords[stage] is { } measured ? measured : _inSingleWords[stage];

    private double ErrorAt(int stage, int scale) => MeasurementIn(stage, NeedsDoubleWords(stage, scale)).ErrorAt(scale);

    private double Error(int stage) => ErrorAt(stage, _scales[stage]);

    private double TotalError() => Stages.Sum(Error);
}
