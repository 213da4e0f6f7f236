using System.Numerics;
using CsCheck;
using FilterGen.Tests.Support;
using static FilterGen.PowerSeries;
using static FilterGen.Tests.Support.Generators;

namespace FilterGen.Tests.Numerics;

/// <summary>
/// The identities convolve weights, since a product inside a formula would hold point by point whatever the weights
/// were.
/// </summary>
public class PowerSeriesTests
{
    private const int Count = 100;

    private static readonly Dictionary<string, Func<PowerSeries, PowerSeries>> Functions = new()
    {
        ["exp"] = Exp,
        ["cosh"] = Cosh,
        ["sinh"] = Sinh,
        ["cos"] = Cos,
        ["sin"] = Sin,
        ["tanh"] = Tanh,
        ["tan"] = Tan,
        ["coth"] = Coth,
        ["cot"] = Cot,
    };

    // A root, or the two parts of one, and then its power.
    private static readonly Gen<double[]> Factors = Gen.OneOf(
        Gen.Select(Logarithmic(0.9, 3), Between(-8, 8), (root, quarters) => new[] { root, quarters / 4.0 }),
        Logarithmic(0.1, 1.5).Select(power => new[] { 1, power }),
        Gen.Select(Logarithmic(0.9, 2), Logarithmic(0.1, 3), Between(-4, 4), (radius, angle, quarters) =>
            new[] { radius * Math.Cos(angle), radius * Math.Sin(angle), quarters / 4.0 }
        )
    );

    private static readonly Gen<PowerSeries> Tame = Gen.Select(
        Logarithmic(1, 2),
        Logarithmic(1.1, 2),
        Logarithmic(0.1, 1),
        Logarithmic(0.1, 1.5),
        (a, b, power, x) => x * Factor(a, power) * Factor(b, 0.5)
    );

    [Fact, Slow]
    public void EveryFunctionAgreesWithThePapersRecurrences()
    {
        var requests = Gen.Select(Factors.Array[1, 3], Logarithmic(0.05, 8))
            .Draw(40)
            .Select(
                (drawn, i) =>
                    new
                    {
                        Count,
                        Factors = drawn.Item1,
                        Scale = drawn.Item2 * (i % 3 == 0 ? -1 : 1),
                        Function = Functions.Keys.ElementAtOrDefault(i % 10),
                    }
            )
            .ToArray();
        Assert.All(requests.Zip(Outside.Recurrences("operator", requests)), pair =>
        {
            PowerSeries argument = pair.First.Factors.Aggregate((PowerSeries)pair.First.Scale, (product, f) =>
                product * (f is [var re, var im, var p] ? ConjugatePair(new(re, im), p) : Factor(f[0], f[1]))
            );
            Closeness.OfWeights(
                pair.Second,
                (pair.First.Function is { } name ? Functions[name](argument) : argument).Weights(Count)
            );
        });
    }

    [Fact, Slow]
    public void ANarrowPeakOfAnEssentialSingularityIsFound()
    {
        double[][] factors =
        [
            [1.258, 2],
            [0.86, 0.1672, -0.5],
            [-1.438, 2],
        ];
        Closeness.OfWeights(
            Outside.Recurrences(
                "operator",
                new
                {
                    Count,
                    Factors = factors,
                    Scale = 0.3957,
                    Function = "cosh",
                }
            )[0],
            Cosh(0.3957 * Factor(1.258, 2) * ConjugatePair(new(0.86, 0.1672), -0.5) * Factor(-1.438, 2)).Weights(Count)
        );
    }

    /// <summary>exp(c / (1 - z)) generates Laguerre polynomials, which have a recurrence of three terms.</summary>
    [Theory]
    [InlineData(0.003, 13_000)]
    [InlineData(0.007, 13_000)]
    [InlineData(0.0005, 200)]
    [InlineData(-1, 13_000)]
    public void WeightsThatGrowForEverDoNotFoldBack(double c, int count)
    {
        List<decimal> exact = [1, (decimal)c];
        for (int n = 1; n < count - 1; n++)
        {
            exact.Add(((((2 * n) + (decimal)c) * exact[n]) - ((n - 1) * exact[n - 1])) / (n + 1));
        }

        Closeness.OfWeights(
            [.. exact.Select(weight => (double)weight * Math.Exp(c))],
            Exp(c / Factor(1, 1)).Weights(count)
        );
    }

    [Fact]
    public void CoshSquaredLessSinhSquaredIsOne() =>
        Tame.Holds(15, a => IsOne(Squared(Cosh(a)).Zip(Squared(Sinh(a)), (c, s) => c - s)));

    [Fact]
    public void CosSquaredPlusSinSquaredIsOne() =>
        Tame.Holds(15, a => IsOne(Squared(Cos(a)).Zip(Squared(Sin(a)), (c, s) => c + s)));

    [Fact]
    public void AnInverseUndoesItsFilter() =>
        Tame.Holds(10, a => IsOne(Closeness.Convolved((2 + a).Weights(Count), (2 + a).Inverse().Weights(Count))));

    [Fact]
    public void TwoHalfDerivativesMakeADifference()
    {
        double[] difference = [1, -1, .. new double[Count - 2]];
        Closeness.OfWeights(difference, Squared(Factor(1, 0.5)), 1e-15);
        Assert.Equal(difference, (Factor(1, 0.5) * Factor(1, 0.5)).Weights(Count));
        Logarithmic(0.01, 3)
            .Holds(20, order =>
                Closeness.OfWeights(
                    difference,
                    Closeness.Convolved(Factor(1, order).Weights(Count), Factor(1, 1 - order).Weights(Count)),
                    1e-11
                )
            );
    }

    [Fact]
    public void OperatorsFollowTheAlgebraOfPolynomials()
    {
        Assert.Equal([1, 0, -1, 0], ((1 - Delay) * (1 + Delay)).Weights(4));
        Assert.Equal(
            [1, 1, 2, 3, 5, 8, 13, 21],
            (1 / (1 - Delay - (Delay * Delay))).Weights(8).Select(weight => Math.Round(weight, 9))
        );
        Assert.Equal(0, (Factor(1, 0.5).At(-Complex.ImaginaryOne) - Complex.Sqrt(new(1, 1))).Magnitude, 1e-14);
        Assert.Empty(Delay.Weights(0));
    }

    [Fact]
    public void WhatHasNoRealCausalWeightsIsRefused()
    {
        Assert.Contains("use the pair [-2, 0]", Assert.Throws<ArgumentException>(() => Factor(-2, 0.5)).Message);
        Assert.Throws<ArgumentException>(() => Factor(0, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Factor(double.NaN, 1));
        Assert.Throws<DivideByZeroException>(() => Coth(Delay));
        Assert.Contains(
            "Ask for 1023 or fewer",
            Assert.Throws<CannotMeetException>(() => Factor(0.5, -1).Weights(2000)).Message
        );
    }

    private static double[] Squared(PowerSeries series) =>
        series.Weights(Count) is var weights ? Closeness.Convolved(weights, weights) : [];

    private static void IsOne(IEnumerable<double> weights) =>
        Closeness.OfWeights([1, .. new double[Count - 1]], weights);
}
