using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Puts a design's ladder between the ends that were asked for. At the centre of its passband a ladder is a wire, so
/// the ends fix the gain there, and the response is the design times a flat factor. No passive circuit can take that
/// above 1.
/// </summary>
internal sealed class Terminator
{
    // A load typed to four or five digits stands for the exact one. The mismatch costs under 0.001 dB.
    private const double LoadTolerance = 2e-4;

    private readonly CircuitOptions _options;

    // The characteristic of the ladder between these ends; null if they would need gain.
    private FactoredCharacteristic? _terminated;

    private Terminator(AnalogDesign design, CircuitOptions options)
    {
        Design = design;
        _options = options;
    }

    public AnalogDesign Design { get; }

    /// <summary>The lower end over the higher, for the ladder that adds no flat loss.</summary>
    public double NaturalRatio => Math.Exp(-2 * Math.Asinh(Math.Exp(Characteristic.Level(0) / 2)));

    /// <summary>The flat factor, in dB.</summary>
    public double OffsetDb
    {
        get
        {
            if (IsNatural)
            {
                return 0;
            }

            double wireDb = _options.IsSinglyTerminated ? 0 : 10 * Math.Log10(4 * Ratio / ((1 + Ratio) * (1 + Ratio)));
            return LossLevels.ToDecibels(Characteristic.Level(0)) + wireDb;
        }
    }

    /// <summary>Whether the ends are unequal enough for the design's loss at the centre.</summary>
    public bool IsPassive => _terminated is not null;

    private Characteristic Characteristic => Design.Prototype.Characteristic;

    private double Load => _options.LoadOhms ?? CircuitOptions.DefaultOhms;

    /// <summary>The lower end over the higher.</summary>
    private double Ratio => Math.Min(Load / _options.SourceOhms, _options.SourceOhms / Load);

    /// <summary>Whether the ends are those that add no flat loss.</summary>
    private bool IsNatural =>
        !_options.IsSinglyTerminated
        && (_options.LoadOhms is null || Math.Abs((Ratio / NaturalRatio) - 1) <= LoadTolerance);

    /// <summary>Works out the reflection that a design has between the ends that the options ask for.</summary>
    public static Terminator Match(AnalogDesign design, CircuitOptions options)
    {
        var terminator = new Terminator(design, options);
        terminator._terminated = terminator.Terminate();
        return terminator;
    }

    /// <summary>Finds the ladder, or else the reason that there is none.</summary>
    public (Ladder? Ladder, Obstacle? Obstacle) Synthesise(Effort effort)
    {
        if (_terminated is not { } characteristic)
        {
            return (null, EndsTooEqual());
        }

        Placement[] firstArms = _options.First is { } given ? [given] : [Placement.Shunt, Placement.Series];
        LadderSynthesis[] syntheses =
        [
            .. firstArms.Select(first => SynthesisFor(characteristic, first)).OfType<LadderSynthesis>(),
        ];
        if (syntheses.Length == 0)
        {
            return (null, WrongFirstArm());
        }

        if (FindBetter(syntheses, effort) is not { } found)
        {
            return (null, NegativePart());
        }

        return (found with { LoadOhms = _options.LoadOhms ?? found.LoadOhms }, null);
    }

    private static Obstacle NegativePart()
    {
        const string Reason =
            "every order of its zeros that was tried puts a negative part in the ladder, "
            + "because they lie too close to so flat a passband";
        return new Obstacle("attenuation", Reason, Remedy: null) { IsNegativePart = true };
    }

    /// <summary>A shunt-first prototype, or its dual.</summary>
    private static Ladder Starting(Placement first, Ladder prototype) =>
        first == Placement.Shunt ? prototype : prototype.Dual();

    private FactoredCharacteristic? Terminate()
    {
        if (IsNatural || _options.IsSinglyTerminated)
        {
            return Characteristic.Factored();
        }

        double reflection = 1 - Ratio < LoadTolerance ? 0 : (1 - Ratio) / (1 + Ratio);
        return Characteristic.WithReflectionAtOrigin(reflection);
    }

    /// <summary>The first way's ladder, unless it has none, or only the second way's can be built.</summary>
    private Ladder? FindBetter(LadderSynthesis[] syntheses, Effort effort)
    {
        Ladder? first = syntheses[0].Find(effort);

        // Where the two syntheses are duals, one fails if the other does, and their parts have the same impedance
        // level.
        bool areDuals = IsNatural && (_options.LoadOhms is null || NaturalRatio == 1);
        if (syntheses.Length == 1 || areDuals)
        {
            return first;
        }

        if (first is null)
        {
            return syntheses[1].Find(effort);
        }

        if (effort != Effort.Best || CanBeBuilt(first))
        {
            return first;
        }

        return syntheses[1].Find(effort) is { } second && CanBeBuilt(second) ? second : first;
    }

    private bool CanBeBuilt(Ladder ladder) => Practicality.CanBeBuilt(ladder, Design.ScaleHz);

    /// <summary>The synthesis for a first arm; null where no ladder with that arm has the ends.</summary>
    private LadderSynthesis? SynthesisFor(FactoredCharacteristic characteristic, Placement first)
    {
        BandTransform transform = Design.Prototype.Transform;
        bool isOdd = characteristic.Order % 2 == 1;
        if (_options.SourceOhms == 0)
        {
            // It is synthesised from the load, and turned round.
            Placement atLoad = isOdd ? Placement.Series : Placement.Shunt;
            Ladder Turned(Ladder prototype) => Starting(atLoad, prototype).Denormalised(transform, Load).Reversed();
            return first == Placement.Series ? new(characteristic, FarEnd.Lossless, Turned, Design.ScaleHz) : null;
        }

        // An open load must follow a shunt arm.
        FarEnd farEnd = FarEndFor(first);
        bool endsInShunt = first == (isOdd ? Placement.Shunt : Placement.Series);
        if (farEnd == FarEnd.Lossless && !endsInShunt)
        {
            return null;
        }

        Ladder Denormalise(Ladder prototype) => Starting(first, prototype).Denormalised(transform, _options.SourceOhms);
        var synthesis = new LadderSynthesis(characteristic, farEnd, Denormalise, Design.ScaleHz);
        return synthesis.HasLoad ? synthesis : null;
    }

    private FarEnd FarEndFor(Placement first)
    {
        if (_options.IsSinglyTerminated)
        {
            return FarEnd.Lossless;
        }

        if (_options.LoadOhms is null || 1 - Ratio <= LoadTolerance)
        {
            return FarEnd.Lower;
        }

        // A series-first ladder is the dual of its prototype, so its load is the reciprocal.
        bool isLoadLower = Load < _options.SourceOhms;
        bool isPrototypesLoadLower = first == Placement.Shunt ? isLoadLower : !isLoadLower;
        return isPrototypesLoadLower ? FarEnd.Lower : FarEnd.Higher;
    }

    private Obstacle EndsTooEqual()
    {
        string lower = Quantity.Ohms(_options.SourceOhms * NaturalRatio);
        string higher = Quantity.Ohms(_options.SourceOhms * (1 / NaturalRatio));
        return new Obstacle(
            "load",
            "its loss at the centre of the passband needs ends that are less equal",
            $"Use a load of {lower} or less, or {higher} or more, or leave it out."
        );
    }

    private Obstacle WrongFirstArm()
    {
        bool isShuntFirst = _options.First == Placement.Shunt;
        string reason = _options switch
        {
            { SourceOhms: 0 } => "a shunt arm across a source of 0 ohm would do nothing",
            { IsSinglyTerminated: true } => "it would end in a series arm, which does nothing before an open load",
            _ when isShuntFirst => "a shunt-first ladder of even order needs a load below its source",
            _ => "a series-first ladder of even order needs a load above its source",
        };
        string other = isShuntFirst ? "series" : "shunt";
        return new Obstacle("first", reason, $"Use first = \"{other}\", or leave it out.");
    }
}
