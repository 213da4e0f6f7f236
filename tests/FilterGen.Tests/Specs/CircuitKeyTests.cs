using FilterGen.BackEnds.Spice;

namespace FilterGen.Tests.Specs;

public class CircuitKeyTests
{
    private const string Table =
        "family = 'butterworth'; band = 'bandpass'; order = 3; cutoff = [9, 10]; [target.ngspice]; ";

    [Theory]
    [InlineData("load = 'open'; source = 0", "load", "nothing would damp")]
    [InlineData("load = 'short'", "load", "a resistance or \"open\"")]
    [InlineData("load = 0", "load", "out of range")]
    [InlineData("source = 1e-5", "source", "write 0")]
    [InlineData("series = 'E25'", "series", "Did you mean E24?")]
    [InlineData("inductor_q = 0", "inductor_q", "from 1 to")]
    [InlineData("part_tolerance = 0.5", "part_tolerance", "a fraction or a percentage")]
    [InlineData("part_tolerance = '40%'", "part_tolerance", "to 25")]
    [InlineData("trials = 100", "trials", "unless there is a part_tolerance")]
    [InlineData("q_frequency = 100", "q_frequency", "unless there is an inductor_q")]
    [InlineData("tolerance = 1", "tolerance", "unless there is a series")]
    [InlineData("inductance = '1 uH'", "inductance", "unless topology is coupled")]
    [InlineData("first = 'shunt'; topology = 'coupled'", "first", "unless topology is ladder")]
    [InlineData("topology = 'coupled'; load = 'open'", "topology", "a resistance at each end")]
    public void AFaultNamesItsLineKeyAndRemedy(string keys, string key, string remedy)
    {
        string message = Assert.Throws<InvalidInputException>(() => Spec.Parse(Table + keys)).Message;
        Assert.StartsWith($"spec.toml:7: target.ngspice.{key}: ", message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("family = 'butterworth'; order = 3; cutoff = 1", "only a band-pass")]
    [InlineData(
        "family = 'chebyshev2'; band = 'bandpass'; order = 3; stopband = [9, 10]; attenuation = 40",
        "no finite transmission zeros"
    )]
    public void CoupledResonatorsNeedAnAllPoleBandPass(string filter, string fault) =>
        Assert.Contains(
            fault,
            Assert
                .Throws<InvalidInputException>(() => Spec.Parse($"{filter}; [target.ngspice]; topology = 'coupled'"))
                .Message
        );

    [Theory]
    [InlineData("'5%'", 0.05)]
    [InlineData("'0.1 %'", 0.001)]
    [InlineData("0.05", 0.05)]
    [InlineData("5", 0.05)]
    public void AToleranceIsAPercentageOrAFraction(string written, double fraction) =>
        Assert.Equal(
            fraction,
            ((CircuitRequest)Spec.Parse($"{Table}part_tolerance = {written}").Targets[0]).Options.PartTolerance.Value,
            1e-15
        );
}
