using FilterGen.Tests.Support;

namespace FilterGen.Tests.IO;

/// <summary>Each capture holds 0.5, -1.5 and 1 V at 8 kHz, unless it says otherwise; ~ ends a line.</summary>
public sealed class CaptureTests : IDisposable
{
    // The mean of two samples is 0.25, -0.5 and -0.25 V, and 2 V is 32768.
    private const string Filtered = "4096\n-8192\n-4096\n";
    private const string Plain = "Time,CH1~0,0.5~0.000125,-1.5~0.00025,1";

    private readonly Workspace _work = new();

    public static TheoryData<string, string> Layouts { get; } =
        new()
        {
            {
                "X,CH1,Start,Increment,~Sequence,Volt,-1.250000e-04,1.250000e-04,"
                    + "~0,5.00e-01,~1,-1.50e+00,~2,1.00e+00,~",
                "CH1\n"
            },
            { "X,CH2,~Second,Volt,~-1.25e-04,5.0e-01,~0.0e+00,-1.5e+00,~1.25e-04,1.0e+00,", "CH2\n" },
            {
                "Record Length,3.0e+00,,  -0.000125,  0.5,~Sample Interval,1.25e-04,,  0.000000, "
                    + "-1.5,~Source,CH3,,0.000125,1.0,",
                "CH3\n"
            },
            { "\"Record Length\";3;\"Points\";0;0,5~;;;0,000125;-1,5~;;;0,00025;1", "" },
            {
                "Model,MSO44~Firmware Version,1.2~~Sample Interval,0.000125~Record "
                    + "Length,3~Label,~TIME,CH1~0,0.5~1.25e-4,-1.5~2.5e-4,1",
                "CH1\n"
            },
            {
                "Record Length,Analog:3~Sample Rate,8000.0~Vertical Scale,CH1: "
                    + "0.5~Second,Volt~0.000000,0.500~0.000125,-1.500~0.000250,1.000",
                "Volt\n"
            },
            {
                "x-axis,1~second,Volt~-125.0E-06,~+0.0E+00,+500.0E-03"
                    + "~+125.0E-06,-1.5E+00~+250.0E-06,+1.0E+00~+375.0E-06,",
                "CH1\n"
            },
            { "Zeit (\u00b5s);Kanal A (mV)~0;500~125;-1500,0~250;1000,00001", "Kanal A (mV)\n" },
            { "nr\ttime\tprobe~0\t0\t0.5~1\t0.000125\t-1.5~2\t0.00025\t1", "probe\n" },
            { "probe,time~0.5,0~-1.5,0.000125~1,0.00025", "probe\n" },
            { "0 0.5~1.25e-4 -1.5~2.5e-4 1", "" },
        };

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void ACaptureIsReadOnAStatedScaleAndGivesItsRate(string csv, string header)
    {
        Assert.DoesNotContain("warning", Run(csv).Exited(0, "full scale is 2").Error);
        Assert.Equal(header + Filtered, Output());
        Run(csv, "--set", "filter.sample_rate=8100")
            .Exited(0, "warning: the input is sampled at 8 kHz and the filter is designed for 8.1 kHz");
    }

    [Fact]
    public void EachBlockOfATektronixFileIsAChannel()
    {
        Run("Record Length,2,,0,0.5,,Record Length,2,,0,1,~Source,CH1,,0.000125,-1.5,,Source,CH2,,0.000125,0,")
            .Succeeded();
        Assert.Equal("CH1,CH2\n4096,8192\n-8192,8192\n", Output());
    }

    [Fact]
    public void AGivenFullScaleIsUsedAndWhatPassesItIsCounted()
    {
        Run(Plain, "--full-scale", "4 V")
            .Exited(0, "note: column 1 is taken as the time, and full scale is 4, so a code of 16 bits is 0.00012207.");
        Assert.Equal("CH1\n2048\n-4096\n-2048\n", Output());
        Run(Plain, "--full-scale", "750mV").Exited(0, "clipped to 16 bits in 2 samples. Raise --full-scale.");
    }

    [Fact]
    public void ReadingsBeyondTheInstrumentsRangeAreCountedAndDoNotSetTheScale() =>
        Run("Time,CH1 (V)~0,inf~0.000125,-1.5~0.00025,-9.9E+37")
            .Exited(0, "full scale is 2 V", "the instrument clipped 2 samples");

    [Fact]
    public void BareDecimalsNeedAFullScale()
    {
        Run("0.5~-1.5~1").Exited(2, "in.csv:1: ", "--full-scale");
        Run("0.5~-1.5~1", "--full-scale", "2").Succeeded();
        Assert.Equal(Filtered, Output());
    }

    [Fact]
    public void WholeNumbersStayCodes()
    {
        Run("time,adc~0,100~2,300").Exited(0, "the column \"time\" was filtered as a channel");
        Assert.Equal("time,adc\n0,50\n1,200\n", Output());
        Run("time,adc~0,100~0.000125,300").Exited(0, "taken as codes");
        Assert.Equal("adc\n50\n200\n", Output());
    }

    [Fact]
    public void UnevenTimesGetAWarning() =>
        Run(Plain + "~0.001,0").Exited(0, "the steps of time run from 0.000125 to 0.00075 s");

    [Fact]
    public void WavIsWrittenAtTheCapturesRate()
    {
        _work
            .Run("run", _work.Spec(Spec.Simple), _work.Write("in.csv", Plain.Replace('~', '\n')), _work["out.wav"])
            .Succeeded();
        Assert.Equal(8000, BitConverter.ToInt32(File.ReadAllBytes(_work["out.wav"]), 24));
    }

    [Theory]
    [InlineData(Plain + "~0,1", "in.csv:5: the time does not follow")]
    [InlineData(Plain + "~0.000375,~0.0005,1", "in.csv:5: this row has a time and no samples")]
    [InlineData(Plain + "~0.000375,1,2", "in.csv:5: this row has more values")]
    [InlineData(Plain + "~0.000375,NaN", "in.csv:5: column 2: \"NaN\" is not a number")]
    [InlineData("Time,CH1~0.O,0.5~1,0.5", "in.csv:2: column 1: \"0.O\"")]
    [InlineData("Time,CH1~about 0,0.5~1,0.5", "in.csv:2: column 1: \"about 0\"")]
    [InlineData("Time,CH1~#N/A,0.5~,0.5~1,0.5", "in.csv:2: column 1: \"#N/A\"")]
    [InlineData("time;adc~0;12.345", "in.csv:2: column 2: \"12.345\" is not an integer")]
    public void AFaultNamesItsLine(string csv, string message) => Run(csv).Exited(2, message);

    [Theory]
    [InlineData("0")]
    [InlineData("5 Hz")]
    public void AFullScaleMustBeAVoltage(string value) => Run(Plain, "--full-scale", value).Exited(2, "--full-scale: ");

    private Outcome Run(string csv, params string[] options) =>
        _work.Run([
            "run",
            _work.Spec("family = 'butterworth'; order = 1; cutoff = 2000; sample_rate = 8000"),
            "--target",
            "host",
            _work.Write("in.csv", csv.Replace("~", "\r\n")),
            _work["out.csv"],
            .. options,
        ]);

    private string Output() => File.ReadAllText(_work["out.csv"]);
}
