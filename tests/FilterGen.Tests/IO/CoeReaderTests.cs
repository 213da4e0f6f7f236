using static FilterGen.Tests.IO.CoefficientText;

namespace FilterGen.Tests.IO;

public class CoeReaderTests
{
    [Theory]
    [InlineData(
        "; a lowpass; radix = 2~Radix = 16; ~Coefficient_Width = 12; bits~CoefData = ffd,~7FF,~800;",
        "codes -3 2047 -2048 in 12."
    )]
    [InlineData("radix=16;~coefficient_width=18;~coefdata=3ffff,fffff,1ffff,f;", "codes -1 -1 131071 15 in 18.")]
    [InlineData(
        "MEMORY_INITIALIZATION_RADIX=2;~memory_initialization_vector=~; first half~1110~0111~;",
        "codes -2 7 in 4."
    )]
    [InlineData(
        "radix=16;~coefdata=8000000000000000,7fffffffffffffff;",
        "codes -9223372036854775808 9223372036854775807 in 64."
    )]
    [InlineData("radix=16;~coefdata=1,20,7f,20,1;", "codes 1 32 127 32 1 in .")]
    [InlineData("radix=10;~coefdata=-3, 20,~-3,; 3 taps", "codes -3 20 -3 in .")]
    [InlineData("; FRACTION_BITS = -2~radix=10;~Coefficient_Width=4;~coefdata=-8,7;", "codes -8 7 in 4.-2")]
    [InlineData("radix=10; coefdata=1,2;~; Fraction_Bits = 15", "codes 1 2 in .15")]
    [InlineData("radix=10;~coefdata=0.25,-1e-2,1;", "taps 0.25 -0.01 1")]
    public void IsReadUnderAnyName(string text, string expected)
    {
        AssertReads(expected, "f.COE", text);
        AssertReads(expected, "f.txt", text);
    }

    [Theory]
    [InlineData(
        "radix=10;~coefdata=1,2~3,4;",
        "codes 1 2 3 4 in .",
        2,
        "comma is missing between \"2\" and \"3\" on line 3"
    )]
    [InlineData("radix=10;~coefdata=1,~2 3;", "codes 1 2 3 in .", 3, "comma is missing")]
    [InlineData("radix=10;~coefdata=1,~2,", "codes 1 2 in .", 3, "is whole")]
    [InlineData("coefdata=1,-2;", "codes 1 -2 in .", 1, "no radix")]
    [InlineData("radix=10;~coeficient_width=8;~coefdata=1;", "codes 1 in .", 2, "not used")]
    [InlineData("radix=16;~coefdata=3fffd,00100,3fffd;", "codes 262141 256 262141 in 20.", 2, "18 bits")]
    [InlineData("; Fraction_Bits = 3~radix=10;~coefdata=0.5;", "taps 0.5", 1, "not applied")]
    public void ASlipIsReadWithAWarning(string text, string expected, int line, string cause) =>
        AssertWarns(expected, line, cause, "f.coe", text);

    [Theory]
    [InlineData("radix=10;~coefdata=1,2;3,4;", 2, "makes them a comment")]
    [InlineData("radix=16;~coefdata=01,02;fe;", 2, "makes them a comment")]
    [InlineData("radix=10;~coefdata=1;~2,3;", 3, "\";\" on line 2")]
    [InlineData("radix=10;~coefdata=1,,2;", 2, "no value before")]
    [InlineData("radix=10;~coefficient_width=8;~coefdata=1,~128;", 4, "8 bits")]
    [InlineData("radix=16;~coefficient_width=10;~coefdata=7ff;", 3, "10 bits")]
    [InlineData("radix=16;~coefdata=12,~fffd;", 3, "positive or negative")]
    [InlineData("radix=2;~coefdata=012;", 2, "radix 2")]
    [InlineData("radix=16;~coefdata=-1f;", 2, "no sign")]
    [InlineData("radix=10;~coefdata=1f;", 2, "not a decimal")]
    [InlineData("coefdata=10,~1e3;", 2, "no radix")]
    [InlineData("coefdata=0010,0111;", 1, "radix")]
    [InlineData("radix=8;~coefdata=1;", 1, "2, 10 or 16")]
    [InlineData("; Fraction_Bits = many~radix=10;~coefdata=1;", 1, "whole number")]
    [InlineData("radix=10;~coefdata=1;~coefdata=2;", 3, "line 2")]
    [InlineData("radix=10;~coefdata=;", 2, "no coefficients")]
    [InlineData("1,2,1", 1, "not a statement")]
    public void IsRefusedWithItsCause(string text, int line, string cause) => AssertRefuses(line, cause, "f.coe", text);

    [Fact]
    public void ManyWarningsAreCutShort() =>
        Assert.Equal(
            11,
            Read("f.coe", $"radix=10;~coefdata={string.Concat(Enumerable.Repeat("1,2~", 100))};").Warnings.Length
        );
}
