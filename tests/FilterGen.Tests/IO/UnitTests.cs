using FilterGen.Diagnostics;

namespace FilterGen.Tests.IO;

public class UnitTests
{
    [Theory]
    [InlineData("3.4 kHz", 3400)]
    [InlineData(" 3400hz ", 3400)]
    [InlineData("3k4", 3400)]
    [InlineData("3,4\u00a0KHZ", 3400)]
    [InlineData("0,125 kHz", 125)]
    [InlineData("1.1e-3 GHz", 1.1e6)]
    [InlineData("8.2 MHz", 8.2e6)]
    [InlineData("5 mHz", 0.005)]
    [InlineData("2.4meg", 2.4e6)]
    [InlineData("48 000 Hz", 48000)]
    [InlineData("44\u202f100,5", 44100.5)]
    [InlineData("1'500 kHz", 1.5e6)]
    [InlineData("1,000,000 Hz", 1e6)]
    [InlineData("1,000.5", 1000.5)]
    [InlineData("1.000,5", 1000.5)]
    [InlineData("1.000 kHz", 1000)]
    public void FrequenciesAreReadExactly(string text, double hertz) => Assert.Equal(hertz, Unit.Hertz.Parse(text));

    [Theory]
    [InlineData("4k7", 4700)]
    [InlineData("50 \u03a9", 50)]
    [InlineData("1 M\u2126", 1e6)]
    [InlineData("600 Ohms", 600)]
    [InlineData("4R7", 4.7)]
    [InlineData("50R", 50)]
    public void ResistancesAreRead(string text, double ohms) => Assert.Equal(ohms, Unit.Ohm.Parse(text));

    [Theory]
    [InlineData("1,000 Hz", "thousands or decimals")]
    [InlineData("1m", "milli or mega")]
    [InlineData("1 mhz", "milli or mega")]
    [InlineData("1.5k3", "not a frequency")]
    [InlineData("3 rad/s", "not a frequency")]
    [InlineData("1,000,00", "not a frequency")]
    [InlineData("1.000.5", "not a frequency")]
    [InlineData("300 3400", "not a frequency")]
    [InlineData("4R7", "not a frequency")]
    [InlineData("kHz", "not a frequency")]
    [InlineData("", "not a frequency")]
    public void WhatIsUnclearIsNeverGuessed(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Unit.Hertz.Parse(text)).Message);

    [Theory]
    [InlineData("52 pF", 52e-12)]
    [InlineData("52 nF/km", 52e-12)]
    [InlineData("52 pF/m", 52e-12)]
    [InlineData("30.48 pF/ft", 30.48e-12 / 0.3048)]
    [InlineData("300 fF", 3e-13)]
    [InlineData("10 UF", 1e-5)]
    [InlineData("10 \u00b5F", 1e-5)]
    [InlineData("10 \u039cF", 1e-5)]
    [InlineData("52 NF/KM", 52e-12)]
    public void ACapacitanceMayBeForALength(string text, double farads) =>
        Assert.Equal(farads, (Unit.Farad with { IsPerLength = true }).Parse(text));

    [Theory]
    [InlineData("300 m", 300)]
    [InlineData("1.5 km", 1500)]
    [InlineData("30 cm", 0.3)]
    [InlineData("5 mm", 0.005)]
    public void LengthsAreRead(string text, double metres) => Assert.Equal(metres, Unit.Metre.Parse(text));

    [Fact]
    public void MilliInCapitalsIsNotTakenForMega() =>
        Assert.All([(Unit.Henry, "10 MH"), (Unit.Farad, "1 MF"), (Unit.Metre, "5 MM")], each =>
            Assert.Contains("milli or mega", Assert.Throws<FormatException>(() => each.Item1.Parse(each.Item2)).Message)
        );

    [Fact]
    public void DecibelsTakeNoPrefix() => Assert.Throws<FormatException>(() => Unit.Decibel.Parse("3 k"));
}
