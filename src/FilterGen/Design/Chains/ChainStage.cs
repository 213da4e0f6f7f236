using FilterGen.Design.Digital;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Chains;

/// <summary>One filter of a chain.</summary>
/// <param name="Number">Its place, from 1.</param>
/// <param name="Name">What the user calls it; null for nothing.</param>
/// <param name="Filter">What its table asks for.</param>
internal sealed record ChainStage(int Number, string? Name, FilterRequest Filter)
{
    public const int MaxNameLength = 60;

    /// <summary>How it changes the sample rate. Its filter runs at Up times the rate that reaches it.</summary>
    public RateChange Rate { get; init; } = RateChange.None;

    /// <summary>A stage within a sentence: <c>stage 2 (mains)</c>.</summary>
    public static string Mention(int number, string? name) =>
        string.IsNullOrEmpty(name) ? Invariant($"stage {number}") : Invariant($"stage {number} ({name})");

    /// <summary>Runs a step of this stage's design. If that is refused, the refusal names the stage.</summary>
    public T Attempt<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (CannotMeetException refusal)
        {
            throw refusal.InStage(Number);
        }
    }

    /// <inheritdoc cref="Attempt{T}"/>
    public void Attempt(Action step) =>
        Attempt(() =>
        {
            step();
            return this;
        });
}
