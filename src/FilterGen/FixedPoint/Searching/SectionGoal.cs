using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.Searching;

/// <summary>What a search for sections builds, and what they are judged by.</summary>
/// <param name="Whole">The filter whose guarantees must hold.</param>
/// <param name="Sections">The cascade that completes it. Without a front, that is the whole design.</param>
/// <param name="Front">The kernels ahead of the sections, which are finished already.</param>
internal sealed record SectionGoal(DesignedFilter Whole, DigitalDesign Sections, Front Front)
{
    private readonly DigitalFilter _frontFilter = Front.Before(new Cascade([], Sections.SampleRate));

    /// <summary>The goal for a filter that is only sections.</summary>
    public static SectionGoal Of(DesignedFilter filter, SampleWidths widths) =>
        new(filter, filter.Design, Front.Empty(widths));

    /// <summary>
    /// This goal for a plan's design, which may be another design for the mask of a filter without a front.
    /// </summary>
    public SectionGoal For(DigitalDesign planned) =>
        planned == Sections ? this : new(Whole with { Design = planned }, planned, Front);

    public Complex FrontGainAt(double hertz) => _frontFilter.At(hertz).Gain;

    /// <summary>The gain of the whole before the sections are rounded.</summary>
    public double UnroundedDbAt(double hertz) => _frontFilter.At(hertz).MagnitudeDb + Sections.At(hertz).MagnitudeDb;
}
