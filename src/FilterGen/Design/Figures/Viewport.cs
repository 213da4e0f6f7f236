using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Figures;

/// <summary>The part of a response that is worth showing.</summary>
internal readonly record struct Viewport(FrequencyRange Hertz, double BottomDb, double TopDb)
{
    private const double DefaultDepthDb = 80;
    private const double ShallowDb = 50;

    /// <summary>
    /// A decade beyond the edges of a low-pass or high-pass, a few bandwidths around a narrow band, and all of an FIR.
    /// </summary>
    public static Viewport Whole(IDesign design, Mask? mask)
    {
        double stopDb = mask?.AttenuationDb
            ?? (
                design is IPrototypeDesign { Prototype.Levels.Stop: var level }
                    ? LossLevels.ToDecibels(level)
                    : ShallowDb
            );
        double depth = Math.Max(DefaultDepthDb, stopDb + 30),
            top = design is DirectDesign direct && mask is null ? direct.PeakDb : design.GainDb;
        return new(Range(design, mask), top - depth, top + (depth / 10));
    }

    /// <summary>
    /// The passband and its corners; for an equaliser, which has no stopband, all of its range of gains.
    /// </summary>
    public static Viewport Passband(IDesign design, Mask? mask)
    {
        FrequencyRange whole = Range(design, mask);
        if (mask is null && design is DirectDesign direct)
        {
            double span = direct.PeakDb - direct.FloorDb,
                depth = span < ShallowDb ? Math.Max(span, 1) : 4;
            return new(whole, direct.PeakDb - (1.1 * depth), direct.PeakDb + (0.1 * depth));
        }

        double[] edges = [.. Corners(design), .. mask?.PassEdges ?? []];
        double room = Math.Min(1.2, Math.Pow(edges.Max() / edges.Min(), 0.1));
        FrequencyRange range = (mask?.Band ?? ((IPrototypeDesign)design).Prototype.Transform.Band) switch
        {
            Band.Lowpass => whole with { High = Math.Min(edges.Max() * 1.2, whole.High) },
            Band.Highpass => whole with { Low = edges.Min() / 1.2 },
            Band.Bandpass => new(edges.Min() / room, Math.Min(edges.Max() * room, whole.High)),
            _ => whole,
        };
        double limit = mask?.RippleDb
            ?? Math.Max(3, LossLevels.ToDecibels(((IPrototypeDesign)design).Prototype.Levels.Pass));
        return new(range, design.GainDb - (1.4 * limit), design.GainDb + ((mask is null ? 0.3 : 1.2) * limit));
    }

    private static ImmutableArray<double> Corners(IDesign design) =>
        design is IPrototypeDesign placed ? placed.EdgesAt(LossLevels.HalfPower) : [];

    private static FrequencyRange Range(IDesign design, Mask? mask)
    {
        if (design is ExactResponse exact)
        {
            return exact.View;
        }

        double[] edges = [.. Corners(design), .. mask?.PassEdges ?? [], .. mask?.StopEdges ?? []];
        if (design is DirectDesign direct)
        {
            // The grid's first step is an eighth of the way to the nearest root.
            return new(
                direct.Coefficients is Fir ? 0 : edges.Select(edge => edge / 10).Append(direct.Grid[1] / 2).Min(),
                direct.Grid[^1]
            );
        }

        double reach = Corners(design).Length == 2 ? Math.Min(10, Math.Pow(edges.Max() / edges.Min(), 2)) : 10;
        return new(edges.Min() / reach, Math.Min(edges.Max() * reach, design.Grid[^1]));
    }
}
