using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

public sealed class IrrationalKeyTests : IDisposable
{
    private const string Factors = "family = 'fractional'; factors = ";
    private const string Line = Spec.TwistedPair + "; length = 100; ";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("family = 'fractional'", "1: filter.factors: this key is missing")]
    [InlineData(Factors + "[]", "3: filter.factors: this takes from 1 to 64 factors")]
    [InlineData(Factors + "[1, 0.5]", "3: filter.factors")]
    [InlineData(Factors + "[{ root = 1 }]", "power: this key is missing")]
    [InlineData(Factors + "[{ root = 1, powr = 2 }]", "Did you mean power?")]
    [InlineData(Factors + "[{ root = -2, power = 0.5 }]", "use the pair [-2, 0] with the power 0.25")]
    [InlineData(Factors + "[{ root = 0, power = -1 }]", "a root at 0 is a plain delay")]
    [InlineData(Factors + "[{ root = [1, 2, 3], power = 1 }]", "a conjugate pair as [re, im]")]
    [InlineData(Factors + "[{ root = 0, power = 1 }]; function = 'coth'", "4: filter.function: with a root at 0")]
    [InlineData(Spec.HalfDerivative + "; scale = 0", "4: filter.scale: a scale of 0")]
    [InlineData(Spec.HalfDerivative + "; taps = 8", "1: filter.sample_rate")]
    [InlineData(
        Spec.HalfDerivative + "; sample_rate = 100; taps = 8; fit = [1, 10]",
        "5: filter.taps: taps truncates the filter and fit approximates it"
    )]
    [InlineData(
        Spec.HalfDerivative + "; sample_rate = 100; fit = [1, 60]",
        "5: filter.fit: the band ends at 60 Hz, above half the sample rate"
    )]
    [InlineData(
        Spec.HalfDerivative + "; sample_rate = 100; fit = [9, 3]",
        "5: filter.fit: the first frequency must lie under the second"
    )]
    [InlineData(Spec.HalfDerivative + "; sample_rate = 100; fit = 9", "5: filter.fit: this is the band to follow")]
    [InlineData(
        Spec.HalfDerivative + "; sample_rate = 100; [target.host]",
        "filter.taps: this filter has no finite order"
    )]
    [InlineData(Spec.HalfDerivative + "; order = 3", "4: filter.order")]
    [InlineData(Spec.HalfDerivative + "; [target.ngspice]", "only digital")]
    [InlineData(Spec.TwistedPair, "1: filter.length: this key is missing")]
    [InlineData(
        "family = 'line'; inductance = 0; capacitance = 1; length = 1",
        "3: filter.inductance: a line with neither inductance nor resistance"
    )]
    [InlineData(Line + "conductance = -1", "7: filter.conductance")]
    [InlineData(Line + "source = 'open'", "a resistance or \"matched\"")]
    [InlineData(Line + "quantity = 'a13'", "7: filter.quantity")]
    [InlineData(
        Line + "quantity = 'a11'; discretization = 'wave'",
        "8: filter.discretization: an exact delay has no causal inverse"
    )]
    [InlineData(Line + "load = 100; [target.ngspice]; load = 50", "9: target.ngspice.load")]
    [InlineData(Line + "[target.ngspice]; series = 'E24'", "8: target.ngspice.series")]
    [InlineData(Spec.Section, "1: filter.alpha: this key is missing")]
    [InlineData(Spec.Section + "; alpha = 1.2", "5: filter.alpha: 1.2 is out of range")]
    [InlineData(Spec.Section + "; alpha = 0.5; band = 'bandpass'", "6: filter.band")]
    [InlineData(
        Spec.Section + "; alpha = 0.5; compare_alpha = [1, 0.9, 0.8, 0.7, 0.6]",
        "6: filter.compare_alpha: a plot has room for 4"
    )]
    public void AFaultNamesItsLineKeyAndRemedyAndWritesNothing(string keys, string message)
    {
        _work.Run("build", _work.Spec(keys), "-o", _work.Out).Exited(2, "spec.toml:", message);
        Assert.False(Directory.Exists(_work.Out));
    }

    [Fact]
    public void FactorsMayBeAnArrayOfTables() =>
        Assert.Equal(
            [2, -3, 1, 0],
            _work
                .Run(
                    "response",
                    _work.Spec(
                        "family = 'fractional'; [[filter.factors]]; root = 1; power = 1; [[filter.factors]]; "
                            + "root = 2; power = 1"
                    ),
                    "--impulse",
                    "4"
                )
                .Rows.Select(row => row[1])
        );
}
