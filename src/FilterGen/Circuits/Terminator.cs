using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>Why a design has no ladder.</summary>
/// <param name="Key">The key that binds.</param>
/// <param name="Reason">A clause.</param>
/// <param name="Remedy">A sentence; null where it takes a search to find one.</param>
internal sealed record Obstacle(string Key, string Reason, string? Remedy)
{
    public bool IsNegativePart { get; init; }
}

/// <summary>
/// Puts a design's ladder between the ends that were asked for. At the centre of its passband a ladder is a wire, so
/// the ends fix the gain there, and the response is the design times a flat factor. No passive circuit can take that
/// above 1.
/// </summary>
internal sealed class Terminator(AnalogDesign design, CircuitOptions options)
{
    // A load typed to four or five digits stands for the exact one. The mismatch costs under 0.001 dB.
    private const double LoadTolerance = 2e-4;

    private Characteristic Characteristic => design.Prototype.Characteristic;

    /// <summary>The lower end over the higher, for the ladder that adds no flat loss.</summary>
    public double NaturalRatio => Math.Exp(-2 * Math.Asinh(Math.Exp(Characteristic.Level(0) / 2)));

    /// <summary>The flat factor, in dB.</summary>
    public double OffsetDb =>
        IsNatural
            ? 0
            : LossLevels.ToDecibels(Characteristic.Level(0))
                + (options.IsSinglyTerminated ? 0 : 10 * Math.Log10(4 * Ratio / ((1 + Ratio) * (1 + Ratio))));

    /// <summary>Whether the ends are unequal enough for the design's loss at the centre.</summary>
    public bool IsPassive => Terminated is not null;

    private double Load => options.LoadOhms ?? CircuitOptions.DefaultOhms;

    private double Ratio => Math.Min(Load / options.SourceOhms, options.SourceOhms / Load);

    private bool IsNatural =>
        !options.IsSinglyTerminated
        && (options.LoadOhms is null || Math.Abs((Ratio / NaturalRatio) - 1) <= LoadTolerance);

    private FactoredCharacteristic? Terminated =>
        field ??=
            IsNatural || options.IsSinglyTerminated
                ? Characteristic.Factored()
                : Characteristic.WithReflectionAtOrigin(1 - Ratio < LoadTolerance ? 0 : (1 - Ratio) / (1 + Ratio));

    /// <summary>One of the two is null.</summary>
    public (Ladder? Ladder, Obstacle? Obstacle) Synthesise(Effort effort)
    {
        if (Terminated is not { } characteristic)
        {
            string Load(double ratio) => Quantity.Ohms(options.SourceOhms * ratio);
            return (
                null,
                new(
                    "load",
                    "its loss at the centre of the passband needs ends that are less equal",
                    $"Use a load of {Load(NaturalRatio)} or less, or {Load(1 / NaturalRatio)} or more, or leave it out."
                )
            );
        }

        LadderSynthesis[] ways =
        [
            .. Enum.GetValues<Placement>()
                .Where(first => first == (options.First ?? first))
                .Select(first => Way(characteristic, first))
                .OfType<LadderSynthesis>(),
        ];
        if (ways.Length == 0)
        {
            string other = options.First == Placement.Shunt ? "series" : "shunt";
            string reason =
                options.SourceOhms == 0 ? "a shunt arm across a source of 0 ohm would do nothing"
                : options.IsSinglyTerminated ? "it would end in a series arm, which does nothing before an open load"
                : $"a {options.First.ToString()!.ToLowerInvariant()}-first ladder of even order needs a load "
                    + $"{(options.First == Placement.Shunt ? "below" : "above")} its source";
            return (null, new("first", reason, $"Use first = \"{other}\", or leave it out."));
        }

        // Where the two ways are duals, one fails if the other does, and their parts have the same impedance level.
        bool areDuals = IsNatural && (options.LoadOhms is null || NaturalRatio == 1);
        Ladder? found = ways[0].Find(effort);
        if (!areDuals && ways is [_, var second] && (found is null || (effort == Effort.Best && !CanBeBuilt(found))))
        {
            Ladder? other = second.Find(effort);
            found = found is null || (other is not null && CanBeBuilt(other)) ? other : found;
        }

        return found is not null
            ? (found with { LoadOhms = options.LoadOhms ?? found.LoadOhms }, null)
            : (
                null,
                new(
                    "attenuation",
                    "every order of its zeros that was tried puts a negative part in the ladder, "
                        + "because they lie too close to so flat a passband",
                    null
                )
                {
                    IsNegativePart = true,
                }
            );
    }

    private bool CanBeBuilt(Ladder ladder) => Practicality.CanBeBuilt(ladder, design.ScaleHz);

    /// <summary>Null where no ladder with this first arm has the ends.</summary>
    private LadderSynthesis? Way(FactoredCharacteristic characteristic, Placement first)
    {
        BandTransform transform = design.Prototype.Transform;
        bool odd = characteristic.Order % 2 == 1;
        Ladder Starting(Placement placement, Ladder prototype) =>
            placement == Placement.Shunt ? prototype : prototype.Dual();
        if (options.SourceOhms == 0)
        {
            // Synthesised from the load, and turned round.
            Ladder Turned(Ladder prototype) =>
                Starting(odd ? Placement.Series : Placement.Shunt, prototype).Denormalised(transform, Load).Reversed();
            return first == Placement.Series ? new(characteristic, FarEnd.Lossless, Turned, design.ScaleHz) : null;
        }

        bool isLevel = options.LoadOhms is null || 1 - Ratio <= LoadTolerance;
        FarEnd farEnd =
            options.IsSinglyTerminated ? FarEnd.Lossless
            : isLevel || (Load < options.SourceOhms) == (first == Placement.Shunt) ? FarEnd.Lower
            : FarEnd.Higher;
        Ladder Finished(Ladder prototype) => Starting(first, prototype).Denormalised(transform, options.SourceOhms);
        var way = new LadderSynthesis(characteristic, farEnd, Finished, design.ScaleHz);
        return way.HasLoad && (farEnd != FarEnd.Lossless || odd == (first == Placement.Shunt)) ? way : null;
    }
}
