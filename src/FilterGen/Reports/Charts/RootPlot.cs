using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Reports.Charts;

/// <summary>Poles as crosses and zeros as rings: in the z-plane with each target's own, or in the s-plane.</summary>
internal static class RootPlot
{
    private const int MaxTaps = 200;
    private const int ArcSteps = 180;
    private const string BoundaryColour = "#55606d";

    // The view leaves out zeros beyond this many times the radius of the poles, or of the unit circle.
    private const double FarthestZero = 2.5;

    // Poles get a close-up where they fit a box between these shares of that radius.
    private const double MinCloseUp = 1e-7;
    private const double MaxCloseUp = 0.3;

    /// <summary>No plot for a plain gain, or for long taps or combs; two where the poles crowd together.</summary>
    public static IEnumerable<Plot> Draw(IDesign design, IReadOnlyList<Curve> realisations) =>
        design switch
        {
            PoleZeroDesign analog => DrawSPlane(analog),
            DigitalDesign digital when digital.Coefficients.Parts.Any(IsDrawn) => DrawZPlane(
                [
                    RootsOf("design", digital.Coefficients),
                    .. realisations.Select(curve => RootsOf(curve.Name, (DigitalFilter)curve.Filter)),
                ],
                isWhole: digital.Coefficients.Parts.All(part => IsDrawn(part) || part.Order == 0)
            ),
            _ => [],
        };

    private static bool IsDrawn(DigitalFilter part) => part is Cascade or { Order: > 0 and < MaxTaps };

    private static IEnumerable<Plot> DrawSPlane(PoleZeroDesign design)
    {
        var roots = new RootSet("design", WithConjugates(design.Poles), WithConjugates(design.Zeros));
        double radius = roots.Poles.Max(pole => pole.Magnitude);
        double reach = 1.15 * ShownRadius(roots, radius);
        (double, double)[] imaginaryAxis = [(0, -2 * reach), (0, 2 * reach)];
        yield return new(
            DrawRoots(new Box(new Complex(-0.3 * reach, 0), reach), [roots], imaginaryAxis),
            "Poles (crosses) and zeros (rings) in the s-plane, "
                + $"in units of {Quantity.Hertz(design.ScaleHz)}.{HiddenZeros(roots, reach)}"
        );

        if (CloseUp(roots.Poles, radius, centre => -centre.Real) is { } box)
        {
            yield return new(DrawRoots(box, [roots], imaginaryAxis), "The poles, enlarged.");
        }
    }

    /// <param name="all">The design's roots, which set the view, and then each realisation's.</param>
    /// <param name="isWhole">Whether no part of the design has too many roots to draw.</param>
    private static IEnumerable<Plot> DrawZPlane(RootSet[] all, bool isWhole)
    {
        string omission = isWhole
            ? ""
            : Invariant($" Those of taps and combs of order {MaxTaps} or more are left out.");
        RootSet design = all[0];
        double reach = 1.1 * ShownRadius(design, radius: 1);
        yield return new(
            DrawRoots(new Box(0, reach), all, UnitArc(0, Math.Tau)),
            $"Poles (crosses) and zeros (rings) in the z-plane.{HiddenZeros(design, reach)}{omission}"
        );

        if (CloseUp(design.Poles, radius: 1, centre => 1 - centre.Magnitude) is { } box)
        {
            (double, double)[] arc = UnitArc(box.Centre.Phase - (3 * box.Reach), box.Centre.Phase + (3 * box.Reach));
            yield return new(DrawRoots(box, all, arc), "The poles, enlarged, inside the unit circle.");
        }
    }

    /// <summary>A radius, widened to hold the zeros that are not too far out.</summary>
    private static double ShownRadius(RootSet roots, double radius) =>
        roots.Zeros.Select(zero => zero.Magnitude).Where(size => size <= FarthestZero * radius).Append(radius).Max();

    private static (double, double)[] UnitArc(double fromRadians, double toRadians) =>
        [
            .. Enumerable
                .Range(0, ArcSteps + 1)
                .Select(i => Math.SinCos(double.Lerp(fromRadians, toRadians, (double)i / ArcSteps)))
                .Select(point => (point.Cos, point.Sin)),
        ];

    /// <summary>
    /// A box around the upper poles that reaches the edge of stability; null unless it is small beside the radius.
    /// </summary>
    private static Box? CloseUp(Complex[] poles, double radius, Func<Complex, double> distanceToEdge)
    {
        Complex[] upper = [.. poles.Where(pole => pole.Imaginary >= 0)];
        Complex centre = upper.Aggregate(Complex.Zero, Complex.Add) / Math.Max(upper.Length, 1);
        double reach = 1.25 * upper.Select(pole => (pole - centre).Magnitude).Append(distanceToEdge(centre)).Max();
        return reach / radius is > MinCloseUp and < MaxCloseUp ? new Box(centre, reach) : null;
    }

    private static string HiddenZeros(RootSet roots, double reach)
    {
        int count = roots.Zeros.Count(zero => zero.Magnitude > reach);
        return count > 0 ? $" Further out: {Quantity.Count(count, "zero")}." : "";
    }

    private static Chart DrawRoots(Box view, RootSet[] all, (double, double)[] stabilityBoundary)
    {
        Chart chart = Chart.OverPlane(view.Centre, view.Reach);
        chart.Draw(name: null, BoundaryColour, thickness: 1, stabilityBoundary);
        foreach ((int index, RootSet roots) in all.Index())
        {
            // A design that stands alone is drawn in colour.
            chart.Mark(roots.Name, all.Length == 1 ? 1 : index, roots.Poles, roots.Zeros);
        }

        return chart;
    }

    private static RootSet RootsOf(string name, DigitalFilter filter)
    {
        // A target may build taps that are a few longer than the design's, which are drawn all the same.
        RootSet[] parts = [.. filter.Parts.Where(part => filter is Fir || IsDrawn(part)).Select(RootsOfPart)];
        return new(name, [.. parts.SelectMany(part => part.Poles)], [.. parts.SelectMany(part => part.Zeros)]);
    }

    private static RootSet RootsOfPart(DigitalFilter part) =>
        part switch
        {
            Cascade cascade => new("", WithConjugates(cascade.Poles), WithConjugates(cascade.Zeros)),
            Comb comb => new("", NthRoots(comb.Pole, comb.Period), NthRoots(-comb.Sign, comb.Period)),
            Boxcar boxcar => new("", [], NthRoots(1, boxcar.Length)[1..]),
            _ => new("", [], ZerosOf(FlatFilter.Of(part).Taps)),
        };

    /// <summary>The solutions of z^n = value, from the one of least angle.</summary>
    private static Complex[] NthRoots(double value, int n)
    {
        double radius = Math.Pow(Math.Abs(value), 1.0 / n);
        double firstTurn = value < 0 ? 0.5 : 0;
        return
        [
            .. Enumerable.Range(0, n).Select(k => Complex.FromPolarCoordinates(radius, Math.Tau * (firstTurn + k) / n)),
        ];
    }

    /// <summary>The zeros of taps are found as eigenvalues, which are quick and good enough to draw.</summary>
    private static Complex[] ZerosOf(ImmutableArray<double> taps)
    {
        double floor = 1e-12 * taps.Max(Math.Abs);
        bool IsNegligible(double tap) => Math.Abs(tap) <= floor;

        double[] risingPowers = [.. taps.SkipWhile(IsNegligible).Reverse().SkipWhile(IsNegligible)];
        try
        {
            return risingPowers.Length < 2 ? [] : new Polynomial(risingPowers).Roots();
        }
        catch (NonConvergenceException)
        {
            return [];
        }
    }

    /// <summary>All the finite roots. A design keeps only one of each conjugate pair.</summary>
    private static Complex[] WithConjugates(IEnumerable<Complex> roots) =>
        [.. roots.Where(Complex.IsFinite).SelectMany(root => new[] { root, Complex.Conjugate(root) }.Distinct())];

    /// <summary>The poles and zeros of one filter, with its name for the legend.</summary>
    private sealed record RootSet(string Name, Complex[] Poles, Complex[] Zeros);

    /// <summary>A square in the complex plane, which reaches so far each way from its centre.</summary>
    private sealed record Box(Complex Centre, double Reach);
}
