using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// A narrow band-pass as equal shunt resonators, joined to each other and to the ends by series capacitors. Each capacitor
/// stands for an admittance inverter: J = (bandwidth C) / sqrt(g_k g_(k+1)) between resonators, and
/// J = sqrt(bandwidth C / (R g g')) at an end. That holds exactly only at the centre, so the skirt below it is steeper
/// than the design's and the one above it less steep.
/// </summary>
internal static class CoupledResonators
{
    /// <param name="prototype">All-pole and shunt-first.</param>
    /// <param name="band">Where to put it.</param>
    /// <param name="options">The ends, which need not be equal, and the inductance.</param>
    public static (Ladder? Ladder, Obstacle? Obstacle) From(Ladder prototype, BandTransform band, CircuitOptions options)
    {
        (double centre, double source, double load) = (Math.Tau * band.Centre, options.SourceOhms, options.LoadOhms ?? options.SourceOhms);
        double[] values = [.. prototype.Parts.Select(part => part.Value)];
        double[] g = [1, .. values, values.Length % 2 == 1 ? prototype.LoadOhms : 1 / prototype.LoadOhms];

        // An end capacitor can only step its resistor up, so the resonators' impedance must leave it something to do.
        double least = band.Width / band.Centre * Math.Max(source / g[1], load / (g[^2] * g[^1])) / centre;
        double inductance = options.Inductance ?? Math.Max(Math.Sqrt(source * load) / centre, 2 * least);
        inductance = options.Series?.Nearest(inductance) ?? inductance;
        if (inductance <= least)
        {
            return (null, new("inductance", "the resonators' impedance is too low for these ends and this bandwidth", $"Use more than {Quantity.WithUnit(least, "H", 3)}."));
        }

        double whole = 1 / (centre * centre * inductance), slope = Math.Tau * band.Width * whole;
        (double Coupling, double Loading) Inverter(int k)
        {
            if (k > 0 && k < values.Length)
            {
                double capacitance = slope / Math.Sqrt(g[k] * g[k + 1]) / centre;
                return (capacitance, capacitance);
            }

            double ohms = k == 0 ? source : load, j = Math.Sqrt(slope / (ohms * g[k] * g[k + 1])), cosine = Math.Sqrt(1 - (j * ohms * j * ohms));
            return (j / centre / cosine, j / centre * cosine);
        }

        List<Branch> arms = [new Part(PartKind.Capacitor, Inverter(0).Coupling)];
        for (int k = 1; k <= values.Length; k++)
        {
            arms.Add(new Combination(InSeries: false, new Part(PartKind.Capacitor, whole - Inverter(k - 1).Loading - Inverter(k).Loading), new Part(PartKind.Inductor, inductance)));
            arms.Add(new Part(PartKind.Capacitor, Inverter(k).Coupling));
        }

        var ladder = new Ladder(Placement.Series, [.. arms], source, load);
        return ladder.Parts.All(part => part.Value > 0) ? (ladder, null) : (null, new(
            "topology", "the coupling capacitors would exceed a resonator's own", options.Inductance is null ? "This band is too wide for coupled resonators; use the plain ladder." : "Use a smaller inductance, or the plain ladder."));
    }
}
