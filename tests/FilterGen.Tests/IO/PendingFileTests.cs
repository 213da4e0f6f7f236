using System.Diagnostics;
using System.Runtime.Versioning;
using FilterGen.IO.Files;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.IO;

[UnsupportedOSPlatform("windows")]
public sealed class PendingFileTests : IDisposable
{
    private readonly Workspace _work = new();

    /// <summary>The arguments of a second build, which would change every file and add a target.</summary>
    private string[] Rebuild =>
        [
            "build",
            _work["spec.toml"],
            "-o",
            _work.Out,
            "--set",
            "filter.order=3",
            "--target",
            "host",
            "--target",
            "ngspice",
        ];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AFullDiskLeavesThePreviousBuildWholeAndNothingNew()
    {
        string[] before = BuildThen(report => File.CreateSymbolicLink(report, "/dev/full"));
        _work.Run(Rebuild).Exited(2, "report.html: cannot be written: No space left on device. Free some space");
        Assert.Equal(before, Snapshot());
    }

    [Theory, Slow]
    [InlineData("TERM", 15)]
    [InlineData("INT", 2)]
    public async Task ASignalLeavesThePreviousBuildWholeAndNothingNew(string signal, int number)
    {
        // The page is longer than a pipe holds, so the build waits on this one with all its files written and none in
        // place.
        string[] before = BuildThen(report => Outside.Run(_work[""], "mkfifo", report));

        // A shell starts background jobs, such as a test run, with SIGINT ignored.
        var start = new ProcessStartInfo(
            "env",
            ["--default-signal=INT", "dotnet", typeof(Cli.Program).Assembly.Location, .. Rebuild]
        )
        {
            RedirectStandardError = true,
        };
        start.Environment["TMPDIR"] = Directory.CreateDirectory(_work["tmp"]).FullName;
        using Process build = Process.Start(start);
        Task<FileStream> opening = Task.Run(() =>
            new FileStream(_work["out/report.html"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        );
        Assert.Same(opening, await Task.WhenAny(opening, build.WaitForExitAsync()));
        using FileStream pipe = await opening;
        Assert.NotEqual(before, Snapshot());

        Outside.Run(_work[""], "sh", "-c", Invariant($"kill -{signal} {build.Id}"));
        await build.WaitForExitAsync();
        Assert.Equal(128 + number, build.ExitCode);
        Assert.Equal(before, Snapshot());
        Assert.Empty(Directory.GetFiles(_work["tmp"], ".filtergen*"));
    }

    [Fact]
    public void ARefusedTargetLeavesThePreviousBuildWhole()
    {
        string[] before = BuildThen(_ => { });
        _work
            .Run(
                "build",
                _work["spec.toml"],
                "-o",
                _work.Out,
                "--set",
                "target.host.max_noise=0.1",
                "--target",
                "host",
                "--target",
                "ngspice"
            )
            .Exited(1, "host: --set target.host.max_noise=0.1: ", "the earlier build is left as it was");
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public void IfOneFileCannotBePutInPlaceTheOthersArePutBack()
    {
        IEnumerable<(string, string)> Files()
        {
            yield return (_work.Write("old", "old"), "new");
            yield return (_work["folder/new"], "new");
            yield return (_work["last"], "new");
            Directory.CreateDirectory(_work["last"]);
        }

        Assert.Contains(
            "last: cannot be written",
            Assert.Throws<InvalidInputException>(() => PendingFile.WriteAll(Files())).Message
        );
        Assert.Equal("old", File.ReadAllText(_work["old"]));
        Assert.Equal([_work["last"], _work["old"]], Directory.GetFileSystemEntries(_work[""]).Order());
    }

    [Fact]
    public void ABuildKeepsOtherFilesAndThePermissionsOfItsOwn()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        BuildThen(_ => _work.Write("out/host/mine.c", "mine"));
        File.SetUnixFileMode(_work["out/host/spec.c"], Private);
        _work.Run("build", _work["spec.toml"], "-o", _work.Out, "--set", "filter.order=3").Succeeded();
        Assert.Equal(
            ("mine", Private),
            (File.ReadAllText(_work["out/host/mine.c"]), File.GetUnixFileMode(_work["out/host/spec.c"]))
        );
        Assert.Equal(
            ["mine.c", "spec.c", "spec.h"],
            Directory.GetFiles(_work["out/host"]).Select(Path.GetFileName).Order()
        );
    }

    /// <summary>Builds, takes the page away, and lets the test put something in its place.</summary>
    private string[] BuildThen(Action<string> change)
    {
        _work.Run("build", _work.Spec(Spec.Simple + "; [target.host]"), "-o", _work.Out).Succeeded();
        File.Delete(_work["out/report.html"]);
        change(_work["out/report.html"]);
        return Snapshot();
    }

    private string[] Snapshot() =>
        [
            .. Directory
                .GetFileSystemEntries(_work.Out, "*", SearchOption.AllDirectories)
                .Order()
                .Select(path =>
                    Path.GetExtension(path) is ".c" or ".h" or ".json" ? path + File.ReadAllText(path) : path
                ),
        ];
}
