using FilterGen.Formats;

namespace FilterGen.Tests.Formats;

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
    public void FrequenciesAreReadExactly(string text, double hertz) => Assert.Equal(hertz, Unit.Hertz.Parse(text));

    [Theory]
    [InlineData("4k7", 4700)]
    [InlineData("50 \u03a9", 50)]
    [InlineData("1 M\u2126", 1e6)]
    [InlineData("600 Ohms", 600)]
    public void ResistancesAreRead(string text, double ohms) => Assert.Equal(ohms, Unit.Ohm.Parse(text));

    [Theory]
    [InlineData("1,000 Hz", "thousands or decimals")]
    [InlineData("1m", "milli or mega")]
    [InlineData("1 mhz", "milli or mega")]
    [InlineData("1.5k3", "not a frequency")]
    [InlineData("3 rad/s", "not a frequency")]
    [InlineData("kHz", "not a frequency")]
    [InlineData("", "not a frequency")]
    public void WhatIsUnclearIsNeverGuessed(string text, string cause) => Assert.Contains(cause, Assert.Throws<FormatException>(() => Unit.Hertz.Parse(text)).Message);

    [Theory]
    [InlineData("52 pF", 52e-12)]
    [InlineData("52 nF/km", 52e-12)]
    [InlineData("52 pF/m", 52e-12)]
    [InlineData("30.48 pF/ft", 30.48e-12 / 0.3048)]
    [InlineData("300 fF", 3e-13)]
    public void ACapacitanceMayBeForALength(string text, double farads) => Assert.Equal(farads, (Unit.Farad with { IsPerLength = true }).Parse(text));

    [Theory]
    [InlineData("300 m", 300)]
    [InlineData("1.5 km", 1500)]
    [InlineData("30 cm", 0.3)]
    [InlineData("5 mm", 0.005)]
    public void LengthsAreRead(string text, double metres) => Assert.Equal(metres, Unit.Metre.Parse(text));

    [Fact]
    public void DecibelsTakeNoPrefix() => Assert.Throws<FormatException>(() => Unit.Decibel.Parse("3 k"));
}
