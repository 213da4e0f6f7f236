using static FilterGen.Tests.IO.CoefficientText;

namespace FilterGen.Tests.IO;

public class FcfReaderTests
{
    private const string InDecimal = "% Coefficient Format: Decimal~";
    private const string InHexadecimal = "% Coefficient Format: Hexadecimal~";

    [Theory]
    [InlineData(
        InDecimal
            + "~% Filter Length     : 3   ~~Numerator:   ~ 0.25   "
            + "~-0.5000000000000000000000000000000000000001~ 0.25~  ~",
        "taps 0.25 -0.5 0.25"
    )]
    [InlineData(
        InDecimal + "% Arithmetic : fixed~% Numerator   : s8,7 -> [-1 1)~Numerator:~0.5~0.5~Denominator:~1~-0.25",
        "0.5 0.5 over 1 -0.25"
    )]
    [InlineData(
        InDecimal
            + "% Number of Sections : 2~SOS Matrix:~1  2  1  1  -0.5  0.25~1  1  0  1  -0.1  0~~Scale "
            + "Values:~0.2~0.4~1",
        "sos 1 2 1 1 -0.5 0.25 / 1 1 0 1 -0.1 0 times 0.2 0.4 1"
    )]
    [InlineData(InHexadecimal + "Numerator:~3fd0000000000000~BFE0000000000000~4000000000000000", "taps 0.25 -0.5 2")]
    [InlineData(
        InHexadecimal + "SOS matrix:~3f800000 40000000 3f800000 3f800000 bf000000 3e800000~Scale Values:~3e000000",
        "sos 1 2 1 1 -0.5 0.25 times 0.125"
    )]
    [InlineData("% Coefficient Format: Binary~Numerator:~10111111000000000000000000000000", "taps -0.5")]
    [InlineData(InDecimal + "% Numerator:~1~2~%Denominator:~1~0.5", "1 2 over 1 0.5")]
    [InlineData(InDecimal + "% Filter Length : 2~0.5~0.5", "taps 0.5 0.5")]
    [InlineData("Numerator:~1~Denominator:~1~0.5", "1 over 1 0.5")]
    [InlineData(" 0.5  ~-0.5  ~", "taps 0.5 -0.5")]
    public void IsReadUnderAnyName(string text, string expected)
    {
        AssertReads(expected, "f.FCF", text);
        AssertReads(expected, "f.txt", text);
    }

    [Theory]
    [InlineData("Numerator:~4000000000000000~4010000000000000", 2, "look like hexadecimal")]
    [InlineData("Numerator:~40000000~40400000", 2, "look like hexadecimal")]
    [InlineData("3fd0000000000000~bfe0000000000000", 1, "look like hexadecimal")]
    [InlineData(InHexadecimal + "% Arithmetic : fixed~Numerator:~40000000", 2, "fixed-point")]
    [InlineData(InHexadecimal + "Numerator:~4000", 3, "16 or 8 digits")]
    [InlineData(InHexadecimal + "Numerator:~7ff8000000000000", 3, "not a finite number")]
    [InlineData("% Coefficient Format: Octal~Numerator:~1", 1, "unknown")]
    [InlineData("% Filter Structure : Cascade~Numerator:~1", 1, "Cascade")]
    [InlineData("% Filter Structure : Lattice Moving-Average~Lattice:~0.5", 1, "Lattice")]
    [InlineData("% Discrete-Time FIR Multirate Filter (real)~Numerator:~1", 1, "multirate")]
    [InlineData(InDecimal + "% Decimation Factor  : 4~Numerator:~1", 2, "multirate")]
    [InlineData("% Discrete-Time FIR Filter (complex)~Numerator:~1", 1, "complex")]
    [InlineData(InDecimal + "Numerator:~0.5+0.25i", 3, "complex")]
    [InlineData(InDecimal + "A:~0.5~B:~1", 2, "state space")]
    [InlineData(InDecimal + "Stage #1~Numerator:~1", 2, "cascade")]
    [InlineData(InDecimal + "Numerator:~1~Numerator:~2", 4, "second set")]
    [InlineData(InDecimal + "SOS Matrix:~1 2 1 1 0 0~Scale Values:~1~2~3", 4, "3 scale values for 1 section")]
    [InlineData(InDecimal + "SOS Matrix:~1 2 1 1 0", 3, "5 values")]
    [InlineData(InDecimal + "% Filter Length : 3~Numerator:~1~2", 2, "holds 2 taps")]
    [InlineData(InDecimal + "% Denominator Length : 3~Numerator:~1~2", 2, "holds 0 denominator values")]
    [InlineData(InDecimal + "Numerator:~1~Denominator:", 4, "no values follow")]
    [InlineData(InDecimal + "1~2~1~0.5", 2, "before any label")]
    [InlineData(InDecimal, 0, "no coefficients")]
    public void IsRefusedWithItsCause(string text, int line, string cause) => AssertRefuses(line, cause, "f.fcf", text);

    [Fact]
    public void LostScaleValuesAreNoticed() =>
        AssertWarns(
            "sos 1 2 1 1 0 0",
            4,
            "gain may be missing",
            "f.fcf",
            InDecimal + "% Number of Sections : 1~SOS Matrix:~1 2 1 1 0 0"
        );
}
