using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Keys;
using FilterGen.Specs;

namespace FilterGen.Building;

/// <summary>
/// Designs a specification's filter, in each form at most once. A refusal names the file, line and key that bind.
/// </summary>
internal sealed class Designer(Specification specification)
{
    private readonly FilterRequest _filter = specification.Filter;
    private IDesign? _primary;
    private DigitalDesign? _digital;
    private IDesign? _analog;

    /// <inheritdoc cref="FilterRequest.Design"/>
    public IDesign Primary() => _primary ??= specification.WithSourceLocation(_filter.Design);

    /// <summary>The digital design, for a use that cannot do without one.</summary>
    /// <param name="use">That use, as the subject of a message.</param>
    public DigitalDesign Digital(string use)
    {
        if (_filter.SampleRate is null)
        {
            throw specification.Refuse("sample_rate", $"{use} needs this key. Add it, like sample_rate = \"48 kHz\".");
        }

        IDesign primary = Primary();
        return _digital ??= specification.WithSourceLocation(() => _filter.ToDigital(primary));
    }

    /// <summary>One stage with its own digital design, which is refused if it misses that stage's mask.</summary>
    /// <param name="number">From 1.</param>
    /// <param name="use">What needs it, as the subject of a message.</param>
    public StageDesign Stage(int number, string use)
    {
        DigitalDesign whole = Digital(use);
        StageDesign stage = whole is IStagedDesign chain
            ? chain.Stages[number - 1]
            : StageDesign.Of(specification.Chain.Stages[0], whole);
        return specification.WithSourceLocation(() =>
        {
            stage.RequireMask();
            return stage;
        });
    }

    /// <summary>The analog design, for a use that cannot do without one.</summary>
    /// <param name="use">That use, as the subject of a message.</param>
    public IDesign Analog(string use)
    {
        specification.RequireOneStage(use);
        specification.RequireOneRate(use);
        if (!_filter.HasAnalogForm)
        {
            throw specification.Refuse("family", SharedKeys.NoAnalogForm(_filter, use));
        }

        return _analog ??= _filter.SampleRate is null
            ? Primary()
            : specification.WithSourceLocation(_filter.DesignAnalog)!;
    }

    /// <summary>The design that a target builds.</summary>
    public IDesign For(Target target) => target.IsDigital ? Digital(target.Name) : Analog(target.Name);

    /// <summary>Every design that there is to show.</summary>
    /// <param name="mayApproximate">
    /// Whether to make the taps or the fit of a filter of no finite order. Circuits do not need them, and must not fail
    /// for want of them.
    /// </param>
    public FilterDesigns All(bool mayApproximate = true)
    {
        IDesign primary = Primary();
        bool canApproximate = _filter is { SampleRate: not null, DigitalObstacle: null };
        bool hasDigital = primary is DigitalDesign || (mayApproximate && canApproximate);
        return new(_filter, primary, hasDigital ? Digital("a report") : null, AnalogOrNull());
    }

    /// <inheritdoc cref="FilterRequest.RequireMask"/>
    public void RequireMask(IDesign design) =>
        specification.WithSourceLocation(() =>
        {
            _filter.RequireMask(design);
            return design;
        });

    /// <summary>Warping can bring a mask within a family's reach, so there may be a digital design alone.</summary>
    private IDesign? AnalogOrNull()
    {
        try
        {
            bool isPrimary = _filter is { HasAnalogForm: true, SampleRate: null };
            return _analog ??= isPrimary ? Primary() : _filter.DesignAnalog();
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }
}
