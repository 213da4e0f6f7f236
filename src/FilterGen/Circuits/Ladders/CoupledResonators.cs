using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// A narrow band-pass as equal shunt resonators, joined to each other and to the ends by series capacitors. Each
/// capacitor stands for an admittance inverter: J = (bandwidth C) / sqrt(g_k g_(k+1)) between resonators, and
/// J = sqrt(bandwidth C / (R g g')) at an end. That holds exactly only at the centre, so the skirt below it is steeper
/// than the design's and the one above it less steep.
/// </summary>
internal static class CoupledResonators
{
    // The inductances that work must span at least this ratio.
    private const double MinInductanceRatio = 1.01;

    // The greatest inductance is looked for up to e to this power times the least.
    private const double MaxLogInductanceRatio = 40;

    /// <summary>Finds the circuit, or else the reason that there is none.</summary>
    /// <param name="prototype">An all-pole, shunt-first ladder.</param>
    /// <param name="band">Where to put it.</param>
    /// <param name="options">The ends, which need not be equal, and the inductance.</param>
    public static (Ladder? Ladder, Obstacle? Obstacle) From(
        Ladder prototype,
        BandTransform band,
        CircuitOptions options
    )
    {
        double centre = Math.Tau * band.Centre;
        double source = options.SourceOhms;
        double load = options.LoadOhms ?? source;
        double[] values = [.. prototype.Parts.Select(part => part.Value)];
        double[] g = [1, .. values, values.Length % 2 == 1 ? prototype.LoadOhms : 1 / prototype.LoadOhms];

        // An end capacitor can only step its resistor up, which bounds the inductance from below. From above it is
        // bounded by the coupling capacitors, which must leave each resonator some capacitance of its own.
        Ladder With(double inductance) => Build(g, band, source, load, inductance);
        bool Works(double inductance) => With(inductance).Parts.All(part => part.Value > 0);
        double least = band.Width / band.Centre * Math.Max(source / g[1], load / (g[^2] * g[^1])) / centre;
        double most =
            least * Math.Exp(ScalarSearch.Boundary(log => Works(least * Math.Exp(log)), 0, MaxLogInductanceRatio));
        if (most < MinInductanceRatio * least)
        {
            return (null, BandTooWide());
        }

        // By default its reactance is the geometric mean of the ends, but it keeps a factor of 2 from either bound.
        double middle = Math.Sqrt(least * most);
        double matched = Math.Sqrt(source * load) / centre;
        double usual = Math.Clamp(matched, Math.Min(2 * least, middle), Math.Max(most / 2, middle));
        double chosen = options.Inductance ?? options.Series?.Nearest(usual) ?? usual;
        bool suits = chosen > least && chosen < most;
        return suits ? (With(chosen), null) : (null, InductanceOutside(least, most));
    }

    /// <summary>A plan with its capacitors trimmed to the design's passband.</summary>
    public static LadderPlan Aligned(PrototypeFilter filter, LadderPlan plan)
    {
        const double ToleranceDb = 0.1;
        AnalogDesign design = plan.Design;
        var model = new ChainModel(plan.Ladder, Losses.None);
        ResponseLimits passband = ResponseLimits.Following(
            hertz => design.At(hertz).MagnitudeDb,
            filter,
            design,
            design.Grid,
            offsetDb: 0,
            ToleranceDb,
            withStopband: false
        );
        int[] capacitors = plan.Ladder.IndicesOf(part => part.Kind == PartKind.Capacitor);
        double[] values = new ValueFitter(model, new MarginGoal(model, passband)).Tune([.. model.Values], capacitors);

        string deviation = Quantity.Rounded(passband.PassbandDeviation(passband.Decibels(model, values)), 2);
        string note =
            "Coupled resonators approximate the design. Without losses, these follow its passband to "
            + $"{deviation} dB; the skirt is steeper below it and less steep above.";
        return plan with { Ladder = plan.Ladder.With(values), Notes = plan.Notes.Add(note) };
    }

    private static Obstacle BandTooWide() =>
        new(
            "topology",
            "the coupling capacitors would exceed a resonator's own",
            "The band is too wide, or the ends too unequal, for coupled resonators. Use the plain ladder."
        );

    private static Obstacle InductanceOutside(double least, double most) =>
        new(
            "inductance",
            "its inductance does not suit these ends and this bandwidth",
            $"Use one between {Quantity.WithUnit(least, "H", 3)} and {Quantity.WithUnit(most, "H", 3)}."
        );

    /// <summary>Builds the circuit from the prototype's values g, with its ends as g_0 and g_(n+1).</summary>
    private static Ladder Build(double[] g, BandTransform band, double source, double load, double inductance)
    {
        int order = g.Length - 2;
        double centre = Math.Tau * band.Centre;
        double resonantFarads = 1 / (centre * centre * inductance);
        double slope = Math.Tau * band.Width * resonantFarads;

        // Each inverter is a coupling capacitor, and adds some capacitance to the resonators beside it.
        (double Coupling, double Loading) Inverter(int k)
        {
            if (k > 0 && k < order)
            {
                double capacitance = slope / Math.Sqrt(g[k] * g[k + 1]) / centre;
                return (capacitance, capacitance);
            }

            double ohms = k == 0 ? source : load;
            double j = Math.Sqrt(slope / (ohms * g[k] * g[k + 1]));
            double cosine = Math.Sqrt(1 - (j * ohms * j * ohms));
            return (j / centre / cosine, j / centre * cosine);
        }

        var inductor = new LcPart(PartKind.Inductor, inductance);
        List<Branch> arms = [new LcPart(PartKind.Capacitor, Inverter(0).Coupling)];
        for (int k = 1; k <= order; k++)
        {
            double ownFarads = resonantFarads - Inverter(k - 1).Loading - Inverter(k).Loading;
            arms.Add(new Combination(InSeries: false, new LcPart(PartKind.Capacitor, ownFarads), inductor));
            arms.Add(new LcPart(PartKind.Capacitor, Inverter(k).Coupling));
        }

        return new Ladder(Placement.Series, [.. arms], source, load);
    }
}
