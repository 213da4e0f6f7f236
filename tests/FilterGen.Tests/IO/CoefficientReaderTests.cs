using System.Text;
using FilterGen.IO.CoefficientFiles;
using FilterGen.Tests.Support;
using static FilterGen.Tests.IO.CoefficientText;

namespace FilterGen.Tests.IO;

public class CoefficientReaderTests
{
    private static readonly string[] ValidFiles =
    [
        "% Coefficient Format: Decimal~% Number of Sections : 1~SOS Matrix:~1 2 1 1 -0.5 0.25~Scale Values:~0.2~1",
        "% Coefficient Format: Hexadecimal~% Filter Length : 2~Numerator:~3fd0000000000000~bfe0000000000000",
        "; Fraction_Bits = 11~radix = 16;~coefficient_width = 12;~coefdata = ffd,~7ff,~ffd;",
        "radix=2;~coefdata=0110,1001;",
        "sep=;~Title~n;b0;b1;b2;a1;a2;gain~1;1;2;1;-0,5;0,25;2",
        ",0,1,2,3,4,5~0,1,2,1,1,-0.5,0.25~1,1,1,0,1,-0.1,0",
        "n,h~0,0.5~1,0.25",
        "# h~-0,0125~0,5~0",
        "\"b\",\"a\"~0.5,1~0.5,-0.5~,0.25",
        "sos = array([[1., 2., 1., 1.,~ -0.5, 0.25]])~g = 0.2",
    ];

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void AnyEncodingAndLineEndIsRead(string name, bool marked)
    {
        using var workspace = new Workspace();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            workspace["f.csv"],
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Tiefpa\u00df\r\n\r0,25;0,5;0,25\r\n")]
        );
        CoefficientFile file = CoefficientReader.Read(workspace["f.csv"], null);
        Assert.Equal(("taps 0.25 0.5 0.25", 3), (Summary(file), file.Origin.Line));
    }

    [Theory]
    [InlineData("f.txt", "MATLAB 5.0 MAT-file\0\u0001IM", "writematrix")]
    [InlineData("f.txt", "\u201cNUMPY\u0001\0", "savetxt")]
    [InlineData("f.csv", "PK\u0003\u0004", "as CSV")]
    [InlineData("f.XLS", "\u00d0\u00cf\0\0", "as CSV")]
    [InlineData("f.bin", "1\0", "as text")]
    public void ABinaryFileGetsAWayToSaveItAsText(string name, string text, string remedy) =>
        AssertRefuses(0, remedy, name, text);

    [Fact]
    public void TextIsReadWhateverItsExtension() =>
        AssertReads("taps 0.5 0.5", "f.mat", "   5.0000000e-01   5.0000000e-01");

    [Theory]
    [InlineData("radix=10;~coefdata=1;", "taps", "sos")]
    [InlineData("% Coefficient Format: Decimal~Numerator:~1", "taps", "ba")]
    [InlineData("b0,b1,b2,a0,a1,a2~1,2,1,1,0,0", "sos", "taps")]
    [InlineData("b,a~1,1~1,0.5", "ba", "taps")]
    [InlineData("taps~1,2,1,1,0,0", "taps", "sos")]
    public void ALayoutMustAgreeWithTheFile(string text, string right, string wrong) =>
        AssertRefuses(Read("f.txt", text, right).Origin.Line, $"layout = \"{wrong}\"", "f.txt", text, wrong);

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        string[] scraps =
        [
            .. "019abeh-+.,;:=#%\"[]()/ \t~\f".Select(c => c.ToString()),
            "...",
            "NaN",
            "1e999",
            "99999999999999999999",
            "~a~",
            "~gain ",
            "radix=",
            "~,~",
            "\u0663",
        ];
        string[] names = ["f.csv", "f.fcf", "f.coe"],
            layouts = [null, null, null, "taps", "sos", "ba"];
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = ValidFiles[trial % ValidFiles.Length],
                name = names[random.Next(names.Length)],
                layout = layouts[random.Next(layouts.Length)];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1),
                    removed = Math.Min(random.Next(4) == 0 ? random.Next(40) : random.Next(2), text.Length - at);
                text = text.Remove(at, removed)
                    .Insert(at, random.Next(3) == 0 ? "" : scraps[random.Next(scraps.Length)]);
            }

            Exception error = Record.Exception(() =>
                Assert.DoesNotMatch(@"NaN|Infinity|^(taps|sos) $", Summary(Read(name, text, layout)))
            );
            Assert.True(
                error is null
                    || (error is InvalidInputException && error.Message.StartsWith(name, StringComparison.Ordinal)),
                $"{name}, {layout}: {text}\n{error}"
            );
        }
    }

    [Fact]
    public void LongLinesAreReadOrCleanlyRefused()
    {
        string[] starts = ["", "1", "\"", "% Filter Structure :", "radix=10;~coefdata=", "b = [", "b0,b1"],
            runs = ["1", " ", "a", ",", ";", "\"", "[", "1,", "1 ", " %", "#N/A ", "a=1;"];
        foreach ((string start, string run) in starts.SelectMany(start => runs.Select(run => (start, run))))
        {
            Exception error = Record.Exception(() =>
                Read("f.txt", start + string.Concat(Enumerable.Repeat(run, 50_000)) + "x~1")
            );
            Assert.True(error is null or InvalidInputException, $"{start}{run}: {error}");
        }
    }
}
