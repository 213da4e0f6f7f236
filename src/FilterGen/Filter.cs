using FilterGen.Building;
using FilterGen.Design;
using FilterGen.Formats;
using FilterGen.Numerics;
using FilterGen.Specs;

namespace FilterGen;

/// <summary>
/// A filter specification, and what can be made of it. Bad input throws <see cref="InvalidInputException"/>, and a
/// request that cannot be met throws <see cref="CannotMeetException"/>. An instance is for one thread at a time.
/// </summary>
public sealed class Filter
{
    private readonly Specification _specification;
    private readonly Dictionary<TargetRequest, Realisation> _realisations = [];

    private Filter(Specification specification) => _specification = specification;

    /// <summary>The name that generated files and functions take.</summary>
    public string Name => _specification.Name;

    /// <summary>What was read but looks like a slip, or had to be assumed, as in a file of imported coefficients.</summary>
    public IReadOnlyList<string> Warnings => _specification.Warnings;

    /// <summary>Reads a specification file.</summary>
    public static Filter Load(string path) => new(SpecificationReader.Load(path, []));

    /// <summary>Reads a specification from its text. Without a <c>name</c> key, the filter is named <c>filter</c>. A <c>file</c> is relative to the current folder.</summary>
    public static Filter Parse(string toml) => new(SpecificationReader.Parse(toml, "filter.toml", []));

    /// <summary>The response of the design: the digital one where there is a sample rate, else the analog one.</summary>
    public ResponsePoint Response(double frequencyHz) => At(_specification.Explained(() => _specification.Filter.Primary), null, frequencyHz);

    /// <summary>The response of what a target really implements: its rounded coefficients, or its circuit.</summary>
    public ResponsePoint Response(double frequencyHz, string target) => At(Realise(target).Design, Realise(target).Linear, frequencyHz);

    /// <summary>A target's files, as text by file name.</summary>
    public IReadOnlyDictionary<string, string> Generate(string target) =>
        Realise(target).Emit().ToImmutableSortedDictionary(file => file.Name, file => file.Text, StringComparer.Ordinal);

    /// <summary>Exactly what a C or HDL target gives for these samples, starting at rest.</summary>
    public int[] Simulate(string target, IEnumerable<int> samples) => Realise(target).RequireDatapath().Start().Filter(samples);

    /// <summary>The response at a frequency that a user gave.</summary>
    internal static ResponsePoint At(IDesign design, ILinearFilter? realised, double hertz)
    {
        double highest = design.SampleRate / 2 ?? 1e18;
        return hertz >= 0 && hertz <= highest
            ? (realised ?? design).At(hertz)
            : throw new Origin($"{Quantity.Rounded(hertz, 12)} Hz").Error($"this response runs from 0 to {Quantity.Hertz(highest)}. Ask for a frequency in that range.");
    }

    private Realisation Realise(string target)
    {
        TargetRequest request = _specification.Select(target);
        return _realisations.GetValueOrDefault(request) ?? (_realisations[request] = Realisation.Of(_specification, request));
    }
}
