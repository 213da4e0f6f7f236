using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// A narrow band-pass as equal shunt resonators, joined to each other and to the ends by series capacitors. Each
/// capacitor stands for an admittance inverter: J = (bandwidth C) / sqrt(g_k g_(k+1)) between resonators, and
/// J = sqrt(bandwidth C / (R g g')) at an end. That holds exactly only at the centre, so the skirt below it is steeper
/// than the design's and the one above it less steep.
/// </summary>
internal static class CoupledResonators
{
    /// <param name="prototype">All-pole and shunt-first.</param>
    /// <param name="band">Where to put it.</param>
    /// <param name="options">The ends, which need not be equal, and the inductance.</param>
    public static (Ladder? Ladder, Obstacle? Obstacle) From(
        Ladder prototype,
        BandTransform band,
        CircuitOptions options
    )
    {
        (double centre, double source, double load) = (
            Math.Tau * band.Centre,
            options.SourceOhms,
            options.LoadOhms ?? options.SourceOhms
        );
        double[] values = [.. prototype.Parts.Select(part => part.Value)];
        double[] g = [1, .. values, values.Length % 2 == 1 ? prototype.LoadOhms : 1 / prototype.LoadOhms];

        // An end capacitor can only step its resistor up, which bounds the inductance from below. From above it is
        // bounded by the coupling capacitors, which must leave each resonator some capacitance of its own.
        Ladder With(double inductance) => Build(g, band, source, load, inductance);
        bool Works(double inductance) => With(inductance).Parts.All(part => part.Value > 0);
        double least = band.Width / band.Centre * Math.Max(source / g[1], load / (g[^2] * g[^1])) / centre;
        double most = least * Math.Exp(Search.Boundary(log => Works(least * Math.Exp(log)), 0, 40));
        if (most < 1.01 * least)
        {
            return (
                null,
                new(
                    "topology",
                    "the coupling capacitors would exceed a resonator's own",
                    "The band is too wide, or the ends too unequal, for coupled resonators. Use the plain ladder."
                )
            );
        }

        double middle = Math.Sqrt(least * most),
            usual = Math.Clamp(
                Math.Sqrt(source * load) / centre,
                Math.Min(2 * least, middle),
                Math.Max(most / 2, middle)
            );
        double chosen = options.Inductance ?? options.Series?.Nearest(usual) ?? usual;
        return chosen > least && chosen < most
            ? (With(chosen), null)
            : (
                null,
                new(
                    "inductance",
                    "its inductance does not suit these ends and this bandwidth",
                    $"Use one between {Quantity.WithUnit(least, "H", 3)} and {Quantity.WithUnit(most, "H", 3)}."
                )
            );
    }

    /// <summary>A plan with its capacitors trimmed to the design's passband.</summary>
    public static LadderPlan Aligned(PrototypeFilter filter, LadderPlan plan)
    {
        const double ToleranceDb = 0.1;
        AnalogDesign design = plan.Design;
        var model = new ChainModel(plan.Ladder, default);
        ResponseLimits passband = ResponseLimits.Following(
            hertz => design.At(hertz).MagnitudeDb,
            filter,
            design,
            design.Grid,
            0,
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

    /// <summary>From the prototype's values, with its ends as g_0 and g_(n+1).</summary>
    private static Ladder Build(double[] g, BandTransform band, double source, double load, double inductance)
    {
        (int order, double centre) = (g.Length - 2, Math.Tau * band.Centre);
        double whole = 1 / (centre * centre * inductance),
            slope = Math.Tau * band.Width * whole;
        (double Coupling, double Loading) Inverter(int k)
        {
            if (k > 0 && k < order)
            {
                double capacitance = slope / Math.Sqrt(g[k] * g[k + 1]) / centre;
                return (capacitance, capacitance);
            }

            double ohms = k == 0 ? source : load,
                j = Math.Sqrt(slope / (ohms * g[k] * g[k + 1])),
                cosine = Math.Sqrt(1 - (j * ohms * j * ohms));
            return (j / centre / cosine, j / centre * cosine);
        }

        List<Branch> arms = [new Part(PartKind.Capacitor, Inverter(0).Coupling)];
        for (int k = 1; k <= order; k++)
        {
            arms.Add(
                new Combination(
                    InSeries: false,
                    new Part(PartKind.Capacitor, whole - Inverter(k - 1).Loading - Inverter(k).Loading),
                    new Part(PartKind.Inductor, inductance)
                )
            );
            arms.Add(new Part(PartKind.Capacitor, Inverter(k).Coupling));
        }

        return new Ladder(Placement.Series, [.. arms], source, load);
    }
}
