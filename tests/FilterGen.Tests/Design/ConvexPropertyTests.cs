using System.Text.Json.Nodes;
using FilterGen.Tests.Support;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FilterGen.Tests.Design;

/// <summary>Works on the printed coefficients alone, at orders where doubles can.</summary>
public class ConvexPropertyTests
{
    [Fact]
    public void PsiIsOneAtTheEdgeAndItsDerivativeIsNeverNegative() =>
        ConvexKeys
            .Any(highest: 10)
            .Holds(150, keys =>
            {
                (Polynomial top, Polynomial bottom) = Psi(Prototype.Json(keys.ToString()));
                Assert.Equal(1, top.Evaluate(1) / bottom.Evaluate(1), 1e-8);
                Assert.All(Enumerable.Range(0, 101), i =>
                {
                    // Dividing the Taylor series about w gives the derivative of the ratio.
                    double[] n = Taylor(top, i / 100.0, keys.Convexity),
                        p = Taylor(bottom, i / 100.0, keys.Convexity),
                        ratio = new double[n.Length];
                    for (int k = 0; k < n.Length; k++)
                    {
                        ratio[k] = (n[k] - Enumerable.Range(1, k).Sum(j => p[j] * ratio[k - j])) / p[0];
                    }

                    Assert.True(ratio[^1] >= -1e-9 * top.Coefficients.Max(Math.Abs), $"{ratio[^1]} at {i / 100.0}");
                });
            });

    [Fact]
    public void NoOtherFeasiblePsiDoesBetter() =>
        ConvexKeys
            .Any(highest: 8)
            .Holds(100, keys =>
            {
                JsonNode design = Prototype.Json(keys.ToString());
                (Polynomial best, Polynomial bottom) = Psi(design);
                double Integral(Polynomial top, double low, double high) =>
                    GaussLegendreRule.Integrate(w => top.Evaluate(w) / bottom.Evaluate(w), low, high, 64);
                double Goal(Polynomial top) =>
                    keys.Optimize switch
                    {
                        "slope" => ((top.Differentiate() * bottom) - (top * bottom.Differentiate())).Evaluate(keys.At)
                            / Math.Pow(bottom.Evaluate(keys.At), 2),
                        "asymptote" => top.Coefficients[2 * keys.Order] / bottom.Coefficients[^1],
                        "loss" => top.Evaluate(keys.At) / bottom.Evaluate(keys.At),
                        _ => Integral(top, keys.Over[0], keys.Over[1]),
                    };
                Polynomial Normalised(Polynomial top) => top * (bottom.Evaluate(1) / top.Evaluate(1));
                double optimum = Goal(best),
                    sense = (keys.Optimize == "loss" && keys.At < 1) || (keys.Optimize == "energy" && keys.Over[1] <= 1)
                        ? -1
                        : 1;
                Assert.Equal(1, (double)design["optimum"] / optimum, 1e-7);
                Assert.Equal(keys.Area ?? Integral(best, 0, 1), Integral(best, 0, 1), 1e-8);

                // The optimum's derivative is w^(i mod 2) V^2. Rivals disturb V, by a little and by a lot, and may add
                // a term that is no square.
                var random = new Random(1);
                Polynomial v = Root(
                    Enumerable.Range(0, keys.Convexity).Aggregate(best, (top, _) => top.Differentiate()),
                    keys.Convexity % 2
                );
                for (int trial = 0; trial < 60; trial++)
                {
                    double size = Math.Pow(10, -3 * random.NextDouble());
                    Polynomial Noise() => new(v.Coefficients.Select(c => c * size * (random.NextDouble() - 0.5)));
                    Polynomial disturbed = v + Noise(),
                        other = Noise(),
                        derivative = disturbed * disturbed;
                    derivative +=
                        trial % 2 == 0 && keys.Convexity > 0 && v.Degree > 1
                            ? Dropped(other) * Dropped(other) * new Polynomial(1, 0, -1)
                            : Polynomial.Zero;
                    Polynomial rival = Normalised(
                        Enumerable
                            .Range(0, keys.Convexity)
                            .Aggregate(
                                keys.Convexity % 2 == 1 ? derivative * new Polynomial(0, 1) : derivative,
                                (top, _) => top.Integrate()
                            )
                    );

                    // With less area than allowed, a rival has no excuse to be steeper either.
                    if (keys.Area is null || Integral(rival, 0, 1) <= keys.Area)
                    {
                        Assert.True(
                            sense * (Goal(rival) - optimum) <= 1e-7 * optimum,
                            $"{Goal(rival)} beats {optimum}"
                        );
                    }
                }
            });

    private static (Polynomial Top, Polynomial Bottom) Psi(JsonNode design)
    {
        static Polynomial InW(JsonNode coefficients) =>
            new(coefficients.Numbers().SelectMany(c => new[] { c, 0 }).SkipLast(1));
        return design["characteristic_ratio"] is { } ratio
            ? (InW(ratio["numerator"]), InW(ratio["denominator"]))
            : (InW(design["characteristic"]), new Polynomial(1.0));
    }

    private static double[] Taylor(Polynomial polynomial, double w, int degree) =>
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(k =>
                    polynomial
                        .Coefficients.Index()
                        .Skip(k)
                        .Sum(term => term.Item * SpecialFunctions.Binomial(term.Index, k) * Math.Pow(w, term.Index - k))
                ),
        ];

    /// <summary>The V for which the polynomial is w^shift V^2, from the top down. That it is one is asserted.</summary>
    private static Polynomial Root(Polynomial polynomial, int shift)
    {
        double[] square = polynomial.Coefficients[shift..],
            v = new double[(square.Length / 2) + 1];
        int top = v.Length - 1;
        v[top] = Math.Sqrt(square[^1]);
        for (int k = top - 2; k >= 0; k -= 2)
        {
            v[k] =
                (square[top + k] - Enumerable.Range(k + 1, top - k - 1).Sum(j => v[j] * v[top + k - j])) / (2 * v[top]);
        }

        var root = new Polynomial(v);
        Assert.Equal(square, (root * root).Coefficients, (a, b) => Math.Abs(a - b) <= 1e-8 * square.Max(Math.Abs));
        return root;
    }

    private static Polynomial Dropped(Polynomial polynomial) => new(polynomial.Coefficients[..^2]);
}
