using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public class SurveyedFamilyTests
{
    [Fact, Slow]
    public void UltrasphericalFiltersAreTheJacobiPolynomials()
    {
        var cases = (
            from order in new[] { 1, 2, 7, 40 }
            from alpha in new[] { -0.95, -0.5, 0, 0.5, 3, 250 }
            select new
            {
                Order = order,
                Alpha = alpha,
                Prototype.Frequencies,
            }
        ).ToArray();
        Assert.All(cases.Zip(Outside.Mpmath("jacobi", cases)), pair =>
        {
            AnalogDesign design = Prototype.Of(
                Invariant($"family = 'ultraspherical'; order = {pair.First.Order}; alpha = {pair.First.Alpha}")
            );
            Assert.Equal(
                pair.Second.Numbers(),
                Prototype.Frequencies.Select(hertz => -design.At(hertz).MagnitudeDb),
                (a, b) => Math.Abs(a - b) < 1e-8
            );
        });
    }

    [Theory]
    [InlineData("family = 'legendre-polynomial'; order = 3", new[] { 0, 2.25, -7.5, 6.25 })] // (5w^3 - 3w) / 2
    [InlineData("family = 'chebyshev-u'; order = 3", new[] { 0.0, 1, -4, 4 })] // (8w^3 - 4w) / 4
    [InlineData("family = 'ultraspherical'; alpha = 2; order = 2", new[] { 1 / 36.0, -14 / 36.0, 49 / 36.0 })] // Ku and Drubin's: the second derivative of P_4
    [InlineData("family = 'transitional'; flatness = 0; order = 3", new[] { 0.0, 9, -24, 16 })]
    [InlineData("family = 'transitional'; flatness = 3; order = 3", new[] { 0.0, 0, 0, 1 })]
    [InlineData(
        "family = 'transitional'; flatness = 2; order = 4",
        new[] { 0, 0, 23.31370849898476, -56.2842712474619, 33.97056274847714 }
    )] // root of V at 2 (sqrt 2 - 1)
    [InlineData("family = 'mfmbo'; flat_at = 0.5; order = 3", new[] { 0, 3 / 7.0, -12 / 7.0, 16 / 7.0 })]
    [InlineData("family = 'mfmbo'; flat_at = 0; order = 3", new[] { 0.0, 0, 0, 1 })]
    [InlineData("family = 'mfmbo'; flatness = 2; order = 3", new[] { 0.0, 0, 0, 1 })]
    [InlineData("family = 'custom'; characteristic = [0, 18, -48, 32, 0]", new[] { 0.0, 9, -24, 16 })]
    public void LowOrdersHaveTheirClosedForms(string keys, double[] expected) =>
        Assert.Equal(expected, Prototype.Coefficients(keys), (a, b) => Math.Abs(a - b) < 1e-9);

    [Theory]
    [InlineData(4, 0.6, 0)]
    [InlineData(5, 0.6, 0.2)]
    [InlineData(40, 0.7, 1e-9)]
    [InlineData(39, 0.3, 0.5)]
    public void FlatBeyondTheOriginIsEquation310(int order, double flatAt, double level)
    {
        AnalogDesign design = Prototype.Of(
            Invariant($"family = 'mfmbo'; order = {order}; flat_at = {flatAt}; level = {level}")
        );
        Assert.All(Prototype.Frequencies, w =>
            Assert.Equal(
                -10
                    * Math.Log10(
                        1
                            + level
                            + ((1 - level) * Math.Pow(((w * w) - (flatAt * flatAt)) / (1 - (flatAt * flatAt)), order))
                    ),
                design.At(w).MagnitudeDb,
                1e-8
            )
        );
    }

    [Theory]
    [InlineData(0, "[]")]
    [InlineData(1, "[]")]
    [InlineData(2, "[]")]
    [InlineData(0, "[1.5]")]
    [InlineData(1, "[1.5, 2]")]
    [InlineData(2, "[1.5]")]
    public void UruskisSplitSharesTheFlatness(int flatness, string zeros)
    {
        // Doubling a small step in w^2 multiplies the change of psi by two to the power of its flatness.
        AnalogDesign design = Prototype.Of(
            Invariant(
                $"family = 'mfmbo'; order = 5; flat_at = 0.7; level = 0.6; flatness = {flatness}; zeros = {zeros}"
            )
        );
        double Degree(double x, double step) =>
            Math.Log2(
                (design.Psi(Math.Sqrt(x + (2 * step))) - design.Psi(Math.Sqrt(x)))
                    / (design.Psi(Math.Sqrt(x + step)) - design.Psi(Math.Sqrt(x)))
            );
        Assert.Equal(0.6, design.Psi(0.7), 1e-12);
        Assert.Equal(flatness + 1, Degree(0, 0.002), 0.1);
        Assert.Equal(5 - flatness, Degree(0.49, 0.01), 0.1);
    }

    [Theory]
    [InlineData(6, 0)]
    [InlineData(7, 0)]
    [InlineData(7, 3)]
    public void TheDefaultFlatPointIsTheSteepestThatKeepsThePassband(int order, int flatness)
    {
        (double Slope, double Peak) Measure(string flatAt)
        {
            AnalogDesign design = Prototype.Of(
                Invariant($"family = 'mfmbo'; order = {order}; flatness = {flatness}{flatAt}")
            );
            return ((design.Psi(1 + 1e-6) - 1) / 1e-6, design.Psi(0));
        }

        (double slope, double peak) = Measure("");
        Assert.InRange(peak, -1e-12, 1);
        Assert.InRange(
            slope,
            Enumerable
                .Range(1, 95)
                .Select(i => Measure(Invariant($"; flat_at = {i / 100.0}")))
                .Where(other => other.Peak <= 1)
                .Max(other => other.Slope),
            10 * order
        );
    }

    [Theory]
    [InlineData(9, 3, "[]", 3)]
    [InlineData(9, 4, "[]", 2)]
    [InlineData(40, 20, "[]", 10)]
    [InlineData(12, 4, "[1.05, 1.5]", 4)]
    public void TransitionalFiltersAreFlatAndThenEquiripple(int order, int flatness, string zeros, int ripples)
    {
        string keys = Invariant($"family = 'transitional'; order = {order}; flatness = {flatness}; zeros = {zeros}");
        Assert.Equal(
            Enumerable.Repeat(1.0, ripples),
            Prototype.Peaks(Prototype.Of(keys).Psi, 0.1, 1).Where(peak => peak > 1e-6),
            (a, b) => Math.Abs(a - b) < 1e-5
        );
        double[] top = (
            Prototype.Json(keys)["characteristic"] ?? Prototype.Json(keys)["characteristic_ratio"]["numerator"]
        ).Numbers();
        Assert.Equal(order - (2 * ripples), top.TakeWhile(c => c == 0).Count());
    }

    [Theory]
    [InlineData("[1, -16, 80, -128, 64]", "family = 'ultraspherical'; alpha = -0.5; order = 4", 1e-9)] // double roots
    // A fourfold one.
    [InlineData("[1, -8, 24, -32, 16]", "family = 'mfmbo'; flat_at = 0.7071067811865476; order = 4", 1e-9)]
    [InlineData(
        "[0.00390625, -0.0625, 0.4375, -1.75, 4.375, -7.0000000000001, 7, -4, 1]",
        "family = 'mfmbo'; flat_at = 0.7071067811865476; order = 8",
        1e-7
    )] // an eightfold one, split
    [InlineData("[0, 1, -8, 28, -40, 20]", "family = 'papoulis'; order = 5", 1e-9)]
    [InlineData(
        "[0, 0.29907227, -6.5795898, 53.294678, -200.39551, 379.04077, -349.47021, 124.81079]",
        "family = 'mal'; order = 7",
        2e-4
    )] // rounded, so slightly negative
    public void ACustomPolynomialGivesItsFilter(string coefficients, string known, double decibels) =>
        Prototype.AssertSameLoss(
            Prototype.Of(known),
            Prototype.Of($"family = 'custom'; characteristic = {coefficients}"),
            decibels
        );

    [Fact]
    public void APsiThatDoublesCannotHoldIsGivenByItsRootsAndNotTakenBack()
    {
        const string Keys = "family = 'papoulis'; order = 40; cutoff = 1";
        using var work = new Workspace();
        Assert.Matches(
            @"These terms cancel at w = 1 by 2\d digits",
            work.Run("design", work.Spec(Keys)).Succeeded().Output
        );
        JsonNode design = work.Run("design", work.Spec(Keys), "--json").Json;
        Complex[] roots =
        [
            .. design["characteristic_roots"].AsArray().Select(root => new Complex((double)root[0], (double)root[1])),
        ];
        Assert.Equal(
            Spec.Design(Keys).Analog.Psi(0.9),
            roots.Aggregate(Complex.One, (psi, root) => psi * (0.81 - root) / (1 - root)).Real,
            1e-12
        );
        work.Run(
                "design",
                work.Spec(
                    $"family = 'custom'; cutoff = 1; characteristic = {Spec.List(design["characteristic"].Numbers())}"
                )
            )
            .Exited(2, "its terms cancel");
    }

    [Fact]
    public void ACustomPolynomialMayHaveRepeatedPoles()
    {
        // 1 + 7 psi = (1 + w^2)^3: three real poles at -1.
        AnalogDesign design = Spec.Design(
            "family = 'custom'; characteristic = [0, 3, 3, 1]; passband = 1; ripple = 9.030899869919436"
        ).Analog;
        Assert.All(Prototype.Frequencies, w =>
            Assert.Equal(-30 * Math.Log10(1 + (w * w)), design.At(w).MagnitudeDb, 1e-9)
        );
    }

    [Fact]
    public void ACustomDipInTheStopbandCountsAgainstTheMask()
    {
        // psi = w^2 (9 - w^2)^2 / 64 reaches 1.69 at w = 1.73, and is 0 again at w = 3.
        const string Keys =
            "family = 'custom'; characteristic = [0, 81, -18, 1]; passband = 1; ripple = 1; "
            + "attenuation = 1.2; stopband = ";
        PrototypeFilter early = Spec.Design(Keys + "1.5"),
            late = Spec.Design(Keys + "4");
        Assert.Equal("characteristic", Assert.Throws<CannotMeetException>(() => early.RequireMask(early.Analog)).Key);
        Assert.InRange(late.Analog.At(4).MagnitudeDb, -6, -1.2);
        Assert.InRange(late.Analog.At(1).MagnitudeDb, -1, 0);
    }

    [Theory]
    [InlineData("family = 'ultraspherical'; alpha = -0.8")]
    [InlineData("family = 'convex'; convexity = 0; area = 0.9")]
    [InlineData("family = 'mfmbo'; flat_at = 0.75")]
    public void AMaskLimitsTheWorstRippleButAnEdgeOnlyItself(string family)
    {
        double WorstLoss(AnalogDesign design) => Enumerable.Range(0, 2001).Max(i => -design.At(i / 2000.0).MagnitudeDb);
        AnalogDesign byEdge = Spec.Design($"{family}; order = 8; passband = 1; ripple = 0.5").Analog;
        Assert.Equal(-0.5, byEdge.At(1).MagnitudeDb, 1e-9);
        Assert.InRange(WorstLoss(byEdge), 0.7, 20);
        Assert.InRange(
            WorstLoss(
                Spec.Design($"{family}; order = 8; passband = 1; ripple = 0.5; stopband = 2; attenuation = 40").Analog
            ),
            0.001,
            0.5
        );
    }
}
