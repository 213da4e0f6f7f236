using System.Collections;
using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>One section of a planned cascade, and its structure.</summary>
/// <param name="Poles">Which of the design's sections gives its denominator.</param>
/// <param name="Zeros">Which of them gives its numerator.</param>
/// <param name="Form">Its structure.</param>
/// <param name="StateShift">See <see cref="SectionForm.LayOut"/>.</param>
internal readonly record struct SectionChoice(int Poles, int Zeros, SectionForm Form, int StateShift = 0);

/// <summary>
/// A list of section choices that is compared by its contents, so that a <see cref="Plan"/> can keep the equality that
/// the compiler gives a record.
/// </summary>
[CollectionBuilder(typeof(SectionChoices), nameof(Create))]
internal sealed class SectionChoices(ImmutableArray<SectionChoice> choices) : IReadOnlyList<SectionChoice>
{
    public int Count => choices.Length;

    public SectionChoice this[int index] => choices[index];

    public static SectionChoices Create(ReadOnlySpan<SectionChoice> choices) => new([.. choices]);

    /// <summary>A copy with one choice replaced.</summary>
    public SectionChoices With(int index, SectionChoice choice) => new(choices.SetItem(index, choice));

    public override bool Equals(object? obj) => obj is SectionChoices other && this.SequenceEqual(other);

    public override int GetHashCode() => choices.Aggregate(0, HashCode.Combine);

    public IEnumerator<SectionChoice> GetEnumerator() => choices.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
