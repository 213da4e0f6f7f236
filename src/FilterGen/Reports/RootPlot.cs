using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Reports;

/// <summary>Poles as crosses and zeros as rings: in the z-plane with each target's own, or in the s-plane.</summary>
internal static class RootPlot
{
    private const int MaxTaps = 200;
    private const double FarthestZero = 2.5;

    // Poles that fit a box this small get a plot of their own.
    private const double Huddled = 0.3;

    public static IEnumerable<(Chart Chart, string Caption)> Of(IDesign design, IReadOnlyList<Curve> realisations) =>
        design switch
        {
            AnalogDesign analog => Analog(analog),
            DigitalDesign { Coefficients: Cascade or Fir { Order: > 0 and < MaxTaps } } digital => Digital([
                RootsOf("design", digital.Coefficients),
                .. realisations.Select(curve => RootsOf(curve.Name, (DigitalFilter)curve.Filter)),
            ]),
            _ => [],
        };

    private static IEnumerable<(Chart, string)> Analog(AnalogDesign design)
    {
        var roots = new Roots("design", Mirrored(design.Poles), Mirrored(design.Zeros));
        double radius = roots.Poles.Max(pole => pole.Magnitude);
        double reach =
            1.15
            * roots
                .Zeros.Select(zero => zero.Magnitude)
                .Where(size => size <= FarthestZero * radius)
                .Append(radius)
                .Max();
        (double, double)[] axis = [(0, -2 * reach), (0, 2 * reach)];
        yield return (
            Draw(new(-0.3 * reach, 0), reach, [roots], axis),
            "Poles (crosses) and zeros (rings) in the s-plane, "
                + $"in units of {Quantity.Hertz(design.ScaleHz)}.{Beyond(roots, reach)}"
        );
        if (Huddle(roots.Poles, radius, centre => -centre.Real) is var (middle, spread))
        {
            yield return (Draw(middle, spread, [roots], axis), "The poles, enlarged.");
        }
    }

    private static IEnumerable<(Chart, string)> Digital(Roots[] all)
    {
        static (double, double)[] Arc(double from, double to) =>
            [
                .. Enumerable
                    .Range(0, 181)
                    .Select(i => Math.SinCos(double.Lerp(from, to, i / 180.0)))
                    .Select(point => (point.Cos, point.Sin)),
            ];
        double reach =
            1.1 * all[0].Zeros.Select(zero => zero.Magnitude).Where(size => size <= FarthestZero).Append(1).Max();
        yield return (
            Draw(0, reach, all, Arc(0, Math.Tau)),
            $"Poles (crosses) and zeros (rings) in the z-plane.{Beyond(all[0], reach)}"
        );
        if (Huddle(all[0].Poles, 1, middle => 1 - middle.Magnitude) is var (centre, spread))
        {
            yield return (
                Draw(centre, spread, all, Arc(centre.Phase - (3 * spread), centre.Phase + (3 * spread))),
                "The poles, enlarged, inside the unit circle."
            );
        }
    }

    /// <summary>
    /// A box around the upper poles that reaches the edge of stability; null unless it is small beside the whole plot.
    /// </summary>
    private static (Complex Centre, double Reach)? Huddle(Complex[] poles, double whole, Func<Complex, double> toEdge)
    {
        Complex[] upper = [.. poles.Where(pole => pole.Imaginary >= 0)];
        Complex centre = upper.Aggregate(Complex.Zero, Complex.Add) / Math.Max(upper.Length, 1);
        double reach = 1.25 * upper.Select(pole => (pole - centre).Magnitude).Append(toEdge(centre)).Max();
        return reach / whole is < Huddled and > 1e-7 ? (centre, reach) : null;
    }

    private static string Beyond(Roots roots, double reach) =>
        roots.Zeros.Count(zero => zero.Magnitude > reach) is > 0 and var count
            ? $" Further out: {Quantity.Count(count, "zero")}."
            : "";

    private static Chart Draw(Complex centre, double reach, Roots[] all, (double, double)[] boundary)
    {
        Chart chart = Chart.OverPlane(centre, reach);
        chart.Draw(null, "#55606d", 1, boundary);
        foreach ((int index, Roots roots) in all.Index())
        {
            chart.Mark(roots.Name, all.Length == 1 ? 1 : index, roots.Poles, roots.Zeros);
        }

        return chart;
    }

    private static Roots RootsOf(string name, DigitalFilter filter) =>
        filter is Cascade { Sections: var sections }
            ? new(
                name,
                Mirrored(sections.SelectMany(section => section.Poles)),
                Mirrored(sections.SelectMany(section => section.Zeros))
            )
            : new(name, [], ZerosOf(((Fir)filter).Taps));

    /// <summary>As eigenvalues, which are quick and good enough to draw.</summary>
    private static Complex[] ZerosOf(ImmutableArray<double> taps)
    {
        double floor = 1e-12 * taps.Max(Math.Abs);
        double[] trimmed =
        [
            .. taps.SkipWhile(tap => Math.Abs(tap) <= floor).Reverse().SkipWhile(tap => Math.Abs(tap) <= floor),
        ];
        try
        {
            return trimmed.Length < 2 ? [] : new Polynomial(trimmed).Roots();
        }
        catch (NonConvergenceException)
        {
            return [];
        }
    }

    /// <summary>Designs keep one root of each conjugate pair.</summary>
    private static Complex[] Mirrored(IEnumerable<Complex> roots) =>
        [.. roots.Where(Complex.IsFinite).SelectMany(root => new[] { root, Complex.Conjugate(root) }.Distinct())];

    private sealed record Roots(string Name, Complex[] Poles, Complex[] Zeros);
}
