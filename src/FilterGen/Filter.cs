using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.Numerics;
using FilterGen.Specs;

namespace FilterGen;

/// <summary>
/// A filter specification, and what can be made of it. Bad input throws <see cref="InvalidInputException"/>, and a
/// request that cannot be met throws <see cref="CannotMeetException"/>. An instance is for one thread at a time.
/// </summary>
public sealed class Filter
{
    private const double MaxAnalogHz = 1e18;

    private readonly Specification _specification;
    private readonly Designer _designer;
    private readonly Realiser _realiser;
    private readonly Dictionary<string, RealisedFilter> _realised = [];

    private Filter(Specification specification)
    {
        _specification = specification;
        _designer = new(specification);
        _realiser = new(specification, _designer);
    }

    /// <summary>The name that generated files and functions take.</summary>
    public string Name => _specification.Name;

    /// <summary>
    /// What was read but looks like a mistake, or had to be assumed, as in a file of imported coefficients.
    /// </summary>
    public IReadOnlyList<string> Warnings => _specification.Warnings;

    /// <summary>The targets that the specification has tables for, in the order written.</summary>
    public IReadOnlyList<string> Targets => [.. _specification.Targets.Select(request => request.Target.Name)];

    /// <summary>Its filters in series, in the order written. A [filter] table is one.</summary>
    public IReadOnlyList<FilterStage> Stages =>
        field ??= [.. _specification.Chain.Stages.Select(stage => new FilterStage(stage, _designer))];

    /// <summary>Reads a specification file.</summary>
    public static Filter Load(string path) => new(SpecificationReader.Load(path, []));

    /// <summary>
    /// Reads a specification from its text. Without a <c>name</c> key, the filter is named <c>filter</c>. A <c>file</c>
    /// is relative to the current folder.
    /// </summary>
    public static Filter Parse(string toml) => new(SpecificationReader.Parse(toml, "filter.toml", []));

    /// <summary>
    /// The digital design, in double precision. It needs a <c>sample_rate</c>, and is refused if it misses its mask.
    /// </summary>
    public DigitalCoefficients DesignDigital()
    {
        DigitalDesign design = _designer.Digital("a digital design");
        _designer.RequireMask(design);
        return DigitalCoefficients.Of(design.Coefficients);
    }

    /// <summary>The analog design of a family with an order. It is refused if it misses its mask.</summary>
    public AnalogRoots DesignAnalog()
    {
        PoleZeroDesign design =
            _designer.Analog("this call") as PoleZeroDesign
            ?? throw new Origin(Name).Error(
                $"with family {_specification.Filter.FamilyKey} the filter has no finite order, "
                    + "and so no list of poles. Use Response, or DesignDigital with taps or fit."
            );
        _designer.RequireMask(design);
        return new(design);
    }

    /// <summary>
    /// The response of the design: the digital one where there is a sample rate, else the analog one. With a change
    /// of rate it is that of the equivalent filter, up to half of that filter's rate.
    /// </summary>
    public ResponsePoint Response(double frequencyHz) => At(_designer.Primary(), null, frequencyHz);

    /// <summary>
    /// The filter as a target builds it, whether or not the specification has a table for that target. The search runs
    /// once, and may take seconds.
    /// </summary>
    public RealisedFilter Realise(string target)
    {
        TargetRequest request = _specification.Select(target);
        string name = request.Target.Name;
        if (!_realised.TryGetValue(name, out RealisedFilter? realised))
        {
            realised = new(_realiser.Of(request));
            _realised[name] = realised;
        }

        return realised;
    }

    /// <summary>The response of what a target really implements: its rounded coefficients, or its circuit.</summary>
    public ResponsePoint Response(double frequencyHz, string target) => Realise(target).Response(frequencyHz);

    /// <summary>A target's files, as text by file name.</summary>
    public IReadOnlyDictionary<string, string> Generate(string target) => Realise(target).Generate();

    /// <summary>
    /// Exactly what a C or HDL target gives for these samples, starting at rest. With a change of rate, that is more or
    /// fewer samples.
    /// </summary>
    public int[] Simulate(string target, IEnumerable<int> samples)
    {
        int[] inputs = [.. samples];
        StreamSimulator channel = Realise(target).Start();
        int[] outputs = new int[channel.MaxOutput(inputs.Length)];
        int count = channel.Feed(inputs, outputs);
        return count == outputs.Length ? outputs : outputs[..count];
    }

    /// <summary>The response at a frequency that a user gave.</summary>
    internal static ResponsePoint At(IDesign design, ILinearFilter? realised, double hertz)
    {
        double maxHz = design.SampleRate / 2 ?? MaxAnalogHz;
        if (!(hertz >= 0 && hertz <= maxHz))
        {
            throw new Origin($"{Quantity.Rounded(hertz, 12)} Hz").Error(
                $"this response runs from 0 to {Quantity.Hertz(maxHz)}. Ask for a frequency in that range."
            );
        }

        return (realised ?? design).At(hertz);
    }
}
