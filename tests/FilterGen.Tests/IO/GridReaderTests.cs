using static FilterGen.Tests.IO.CoefficientText;

namespace FilterGen.Tests.IO;

public class GridReaderTests
{
    private const string Taps = "taps -0.0125 0.5 0.25";
    private const string Section = "sos 1 2 1 1 -0.5 0.25";
    private const string Sections = Section + " / 1 1 0 1 -0.1 0";
    private const string Ratio = "0.5 0.5 over 1 -0.5 0.25";

    [Theory]
    [InlineData("# made today~-0.0125~~0.5 % centre~// last~0.25", Taps)]
    [InlineData("-0.0125, 0.5,\t0.25,", Taps)]
    [InlineData("  -1.2500000e-02   5.0000000e-01\t2.5000000e-01", Taps)]
    [InlineData("21-tap lowpass, draft;;~2024-05-01~Taps: 3~;;~;h;~;\u22120,0125;~;0,5;~;0,25;", Taps)]
    [InlineData("-0,0125~0,5~0,25", Taps)]
    [InlineData("-0,0125 0,5 0,25", Taps)]
    [InlineData("\"-0,0125\",\"0,5\",\"0,25\"", Taps)]
    [InlineData("Lowpass~\"\"~-0.0125~0.5~0.25", Taps)]
    [InlineData("sep=|~-0,0125|0,5|0,25", Taps)]
    [InlineData(",0~0,-0.0125~1,0.5~2,0.25", Taps)]
    [InlineData(",h~0,-0.0125~1,0.5~2,0.25", Taps)]
    [InlineData("1\t-0.0125~2\t0.5~3\t0.25", Taps)]
    [InlineData("0,1,2~-0.0125,0.5,0.25", Taps)]
    [InlineData("h0,h1,h2~-0.0125,0.5,0.25", Taps)]
    [InlineData("[-0.0125  0.5~  0.25  ]", Taps)]
    [InlineData("array([-0.0125,  0.5,  0.25], dtype=float32)", Taps)]
    [InlineData("[np.float64(-0.0125), np.float64(0.5), np.float64(0.25)]", Taps)]
    [InlineData("h[n],n~-0.0125,-1~0.5,0~0.25,1", Taps)]
    [InlineData("index,coefficient~-,LSB~0,25~1,50", "taps 25 50")]
    [InlineData("n,value~0,25~1,50", "taps 25 50")]
    [InlineData("Koeffizient~0,25~0,5", "taps 0.25 0.5")]
    [InlineData("0~0,25~1", "taps 0 0.25 1")]
    [InlineData("0,25;~0,5;", "taps 0.25 0.5")]
    [InlineData("1,2,3,3,2,1", "taps 1 2 3 3 2 1")]
    [InlineData("1,2,3,-3,-2,-1", "taps 1 2 3 -3 -2 -1")]
    [InlineData("1,4,6,4,1", "taps 1 4 6 4 1")]
    [InlineData("1,2,1,1,-0.5,0.25", Section)]
    [InlineData("# a filter~# b0,b1,b2,a0,a1,a2~1,2,1,1,2,1", "sos 1 2 1 1 2 1")]
    [InlineData("# Columns: a0, a1, a2, b0, b1, b2~1 -0.5 0.25 1 2 1", Section)]
    [InlineData("A1;A2;B0;B1;B2~-0,5;0,25;1;2;1", Section)]
    [InlineData("b(1),b(2),b(3),a(1),a(2),a(3)~1,2,1,1,-0.5,0.25", Section)]
    [InlineData("Section,b0,b1,b2,a1,a2,Gain~1,1,2,1,-0.5,0.25,0.2", Section + " times 0.2")]
    [InlineData("1,2,1,1,-0.5,0.25~1,1,0,1,-0.1,0", Sections)]
    [InlineData(",0,1,2,3,4,5~0,1,2,1,1,-0.5,0.25~1,1,1,0,1,-0.1,0", Sections)]
    [InlineData("0,1,2,3,4,5~1,2,1,1,-0.5,0.25~1,1,0,1,-0.1,0", Sections)]
    [InlineData(",b0,b1,b2,a0,a1,a2~0,1,2,1,1,-0.5,0.25~1,1,1,0,1,-0.1,0", Sections)]
    [InlineData("[[ 1.  2.  1.  1.~  -0.5  0.25]~ [ 1.  1.  0.  1.~  -0.1  0. ]]", Sections)]
    [InlineData("sos = [1 2 1 1 -0.5 0.25; 1 1 0 1 -0.1 0];~g = 0.2;", Sections + " times 0.2")]
    [InlineData("[1 2 1 1 -0.5 0.25~ 1 1 0 1 -0.1 0]", Sections)]
    [InlineData(
        "1,2,1,1,-0.5,0.25~1,1,0,1,-0.1,0~,,,,,~Scale Values:,,,,,~0.2,,,,,~0.4,,,,,",
        Sections + " times 0.2 0.4"
    )]
    [InlineData("Gain;0,2~b0;b1;b2;a0;a1;a2~1;2;1;1;-0,5;0,25", Section + " times 0.2")]
    [InlineData("b,a~0.5,1~0.5,-0.5~,0.25", Ratio)]
    [InlineData("Denominator\tNumerator~1\t0.5~-0.5\t0.5~0.25", Ratio)]
    [InlineData("b,0.5,0.5~a,1,-0.5,0.25", Ratio)]
    [InlineData("# b~0.5~0.5~# a~1~-0.5~0.25", Ratio)]
    [InlineData("b = [0.5 0.5]~a = [1 -0.5 0.25]", Ratio)]
    public void IsRead(string text, string expected) => AssertReads(expected, "f.csv", text);

    [Theory]
    [InlineData("1,1,1,1,1,1", "taps", "taps 1 1 1 1 1 1")]
    [InlineData("2,4,2,2,-1,0.5", "sos", "sos 2 4 2 2 -1 0.5")]
    [InlineData("1,2,1,-0.5,0.25", "sos", Section)]
    [InlineData("1,2,1,-0.5,0.25~1,1,0,-0.1,0", "sos", Sections)]
    [InlineData("0.5 0.5~1 -0.5 0.25", "ba", Ratio)]
    [InlineData("0.5,1~0.5,-0.5~,0.25", "ba", Ratio)]
    [InlineData("(array([0.5, 0.5]), array([1., -0.5, 0.25]))", "ba", Ratio)]
    [InlineData("1,2,3~4,5,6~7", "taps", "taps 1 2 3 4 5 6 7")]
    [InlineData("0,25~0,5~0,25", "taps", "taps 0.25 0.5 0.25")]
    [InlineData("1,4~2,2~1,1", "ba", "1 2 1 over 4 2 1")]
    [InlineData("1,1~2,0.5~3,0.25", "taps", "taps 1 0.5 0.25")]
    [InlineData("1,2,3,4,5,6~1,0.5,0.4,0.3,0.2,0.1", "ba", "1 2 3 4 5 6 over 1 0.5 0.4 0.3 0.2 0.1")]
    public void ALayoutSettlesWhatIsOtherwiseRefused(string text, string layout, string expected)
    {
        AssertReads(expected, "f.csv", text, layout);
        Assert.Throws<InvalidInputException>(() => Read("f.csv", text));
    }

    [Theory]
    [InlineData("0,25~0,5~0,25", 1, "decimal comma, or two columns")]
    [InlineData("512~1,024~512", 2, "thousands or decimals")]
    [InlineData("Lowpass~1,4~2,2~1,1", 2, "decimal comma, or two columns")]
    [InlineData("0,5;0.25", 1, "decimal point")]
    [InlineData("0,25, 0,5, 0,25", 1, "could mark decimals")]
    [InlineData("[0,25 0,5 0,25]", 1, "could mark decimals")]
    [InlineData("title~0.5,0.5,0~1,-0.5,0.25", 2, "layout = \"ba\"")]
    [InlineData("1,1,2,1,-0.5,0.25~2,1,2,1,-0.1,0.5", 1, "numbers of sections")]
    [InlineData("n,h~0,~1,", 2, "names 2")]
    [InlineData("n,h~0,0.5~2,0.5", 3, "count up")]
    [InlineData("0.5~\"\"~0.5", 2, "empty")]
    [InlineData("\"\"~\"\"", 1, "value 1 of this row is empty")]
    [InlineData("\uff10.5~0.5", 1, "not a number")]
    [InlineData("NaN~0.5", 1, "not a finite number")]
    [InlineData("0.5~-Inf", 2, "not a finite number")]
    [InlineData("#DIV/0!~0.5", 1, "not a finite number")]
    [InlineData("0.5, #N/A", 1, "not a finite number")]
    [InlineData("0.5~1e999", 2, "not a number")]
    [InlineData("O.5~0.5", 1, "not a number")]
    [InlineData("25%~50%", 1, "not a number")]
    [InlineData("25 %~50 %", 1, "not a number")]
    [InlineData(" (0.5+0.25j)", 1, "complex")]
    [InlineData("0012~0100~0012", 1, "hexadecimal")]
    [InlineData("0.5~see note~0.5", 2, "text among the numbers")]
    [InlineData("x,2,1,1,-0.5,0.25~1,1,0,1,-0.1,0", 1, "text among the numbers")]
    [InlineData("1,2,1,1,-0.5,0.25~1,1,0,1,-0.1~1,1,0,1,-0.1,0", 2, "5 values")]
    [InlineData("1,2,1,1,-0.5,0.25~0.2", 2, "Scale Values")]
    [InlineData("0.5,,0.5", 1, "value 2 of this row is empty")]
    [InlineData("b,a~1,1~,0.5~1,0.2", 3, "empty")]
    [InlineData("[0.1 0.2 ... 0.2 0.1]", 1, "left out")]
    [InlineData("[0.1 0.2~0.3", 1, "never closed")]
    [InlineData("[1 2 1] / 4", 1, "outside the brackets")]
    [InlineData("a0,a1,a2,b1,b2~1,2,1,-0.5,0.25", 1, "b0 is missing")]
    [InlineData("b0,b1,b2,-a1,-a2~1,2,1,0.5,-0.25", 1, "\"-a1\" is unknown")]
    [InlineData("b0,b1,b2,a0,a1,a2~1,2,1,0.5,-0.25", 2, "names 6")]
    [InlineData("0.5~0.5~Gain: 2", 3, "only with second-order sections")]
    [InlineData("a~1~0.5", 1, "no numerator")]
    [InlineData("# nothing", 0, "no row")]
    public void IsRefusedWithItsCause(string text, int line, string cause) => AssertRefuses(line, cause, "f.csv", text);

    [Theory]
    [InlineData("0~0.25~0.5~0.25", "taps 0 0.25 0.5 0.25", 1, "pandas")]
    [InlineData("about 0.25~0.5", "taps 0.5", 1, "taken for a title")]
    [InlineData("0.25 first~0.5", "taps 0.5", 1, "taken for a title")]
    [InlineData("1,2,1,1,-0.5,0.25~# gain = 0.2", Section, 2, "not applied")]
    public void ADoubtfulLineGetsAWarning(string text, string expected, int line, string cause) =>
        AssertWarns(expected, line, cause, "f.csv", text);
}
