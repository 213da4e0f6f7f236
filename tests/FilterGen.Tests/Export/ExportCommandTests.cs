using System.Globalization;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Export;

public sealed class ExportCommandTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void RoundingGetsOnlyWhatAFitHasLeftOfTheTolerance()
    {
        // These 16-bit coefficients are within 0.1 dB of the fit, but 0.14 dB from the analog curve.
        string specification = _workspace.Spec("family = 'riaa'; sample_rate = 32000; gain = -20");
        _workspace.Run("export", specification, "--format", "cmsis-q15").Exited(0, "misses the tolerance");
    }

    [Theory]
    [InlineData(
        Spec.Simple,
        "",
        2,
        "--format: export needs this option. Use sos-csv, taps-csv, json, coe, cmsis-q15, cmsis-q31 or cmsis-f32."
    )]
    [InlineData(Spec.Simple, "--format cmsis_q15", 2, "Did you mean cmsis-q15?")]
    [InlineData(Spec.Simple, "--format coe", 2, "Use sos-csv, json, cmsis-q15, cmsis-q31 or cmsis-f32.")]
    [InlineData(Spec.Simple, "--format taps-csv", 2, "this is an IIR filter")]
    [InlineData(Filters.Lopsided, "--format sos-csv", 2, "Use taps-csv, json, coe, cmsis-q15, cmsis-q31 or cmsis-f32.")]
    [InlineData(Filters.Lopsided, "--format cmsis-q15 --bits 12", 2, "only coe")]
    [InlineData(Filters.Lopsided, "--format coe --bits 1", 2, "from 2 to 48")]
    [InlineData(Filters.Lopsided, "--format coe --bits 49", 2, "from 2 to 48")]
    [InlineData(Filters.Lopsided, "--format coe --bits many", 2, "\"many\" is not a width")]
    [InlineData(
        "family = 'butterworth'; order = 2; cutoff = 100",
        "--format json",
        2,
        "filter.sample_rate: export needs this key"
    )]
    [InlineData(Spec.Voice + "; order = 3", "--format sos-csv", 1, "mask")]
    [InlineData(
        Filters.Low,
        "--format cmsis-q15",
        1,
        "section 1 is silent, since its numerator is all zeros. Use cmsis-q31"
    )]
    [InlineData(
        "family = 'butterworth'; band = 'highpass'; sample_rate = 48000; order = 2; cutoff = 30",
        "--format cmsis-q15",
        1,
        "section 1 is unstable"
    )]
    [InlineData(
        "family = 'imported'; sample_rate = 1000; sos = [[1e-9, 0, 0, 1, -0.999999999, 0]]",
        "--format cmsis-f32",
        1,
        "section 1 is unstable"
    )]
    [InlineData(
        "family = 'butterworth'; sample_rate = 48000; order = 256; cutoff = 9000",
        "--format cmsis-q15",
        1,
        "128 sections"
    )]
    [InlineData(
        "family = 'imported'; sample_rate = 1000; sos = [[1e5, 0, 0, 1, -0.5, 0]]",
        "--format cmsis-q15",
        1,
        "too large for cmsis-q15 at any postShift"
    )]
    [InlineData(Filters.Taps + "[1e-6, 2e-6]", "--format cmsis-q15", 1, "every tap rounds to zero")]
    [InlineData(Filters.Taps + "[1e5, 0.5]", "--format cmsis-q15", 1, "do not fit a word")]
    [InlineData(Filters.Taps + "[1e50, 0.5]", "--format cmsis-f32", 1, "too large for a float")]
    public void ARefusalSaysWhyAndWritesNothing(string keys, string options, int exitCode, string message)
    {
        string[] command =
        [
            "export",
            _workspace.Spec(keys),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        Assert.Empty(_workspace.Run(command).Exited(exitCode, message).Output);
        _workspace.Run([.. command, "-o", _workspace.Write("old.txt", "as it was")]).Exited(exitCode, message);
        Assert.Equal("as it was", File.ReadAllText(_workspace["old.txt"]));
        Assert.Equal(2, Directory.GetFileSystemEntries(_workspace[""]).Length);
    }

    [Theory]
    [InlineData("spec.toml", "this is the specification")]
    [InlineData("link.toml", "this is the specification")]
    [InlineData("taps.csv", "the file that the specification imports")]
    [InlineData("folder/../taps.csv", "the file that the specification imports")]
    [InlineData("folder", "it is a folder")]
    [InlineData("new/", "does not name a file")]
    public void TheInputsAreNeverOverwritten(string output, string message)
    {
        const string Keys = "family = 'imported'; sample_rate = 1000; file = 'taps.csv'";
        _workspace.Write("taps.csv", "0.5\n0.25\n");
        File.CreateSymbolicLink(_workspace["link.toml"], _workspace.Spec(Keys));
        Directory.CreateDirectory(_workspace["folder"]);
        _workspace
            .Run("export", _workspace["spec.toml"], "--format", "taps-csv", "-o", _workspace[output])
            .Exited(2, message);
        Assert.Equal(
            (Spec.Toml(Keys), "0.5\n0.25\n"),
            (File.ReadAllText(_workspace["spec.toml"]), File.ReadAllText(_workspace["taps.csv"]))
        );
    }

    [Theory]
    [InlineData(Spec.Voice, "sos-csv")]
    [InlineData(Spec.Voice, "json")]
    [InlineData(Spec.Voice, "cmsis-q15")]
    [InlineData(Spec.Voice, "cmsis-f32")]
    [InlineData(Filters.Lopsided, "coe")]
    [InlineData(Filters.Lopsided, "cmsis-q31")]
    public void TheBytesAreTheSameInAFileInAnyLetterCaseAndInAnyCulture(string keys, string format)
    {
        string spec = _workspace.Spec(keys),
            printed = _workspace.Run("export", spec, "--format", format).Succeeded().Output;
        CultureInfo usual = CultureInfo.CurrentCulture,
            other = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (other.NumberFormat.NumberDecimalSeparator, other.NumberFormat.NegativeSign) = (",", "~");
        try
        {
            CultureInfo.CurrentCulture = other;
            _workspace
                .Run("export", spec, "--format", format.ToUpperInvariant(), "-o", _workspace["new/file"])
                .Succeeded();
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        Assert.Equal(printed, File.ReadAllText(_workspace["new/file"]));
    }
}
