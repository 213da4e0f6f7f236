using System.Globalization;
using System.Runtime.Versioning;
using FilterGen.Cli;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>The rules of docs/building.md, as the page has them.</summary>
[UnsupportedOSPlatform("windows")]
[Slow]
public sealed class BuildRuleTests : IDisposable
{
    private const string Main = """
        #include <stdio.h>
        #include "voice.h"
        int main(void)
        {
            voice_state state;
            voice_init(&state);
            printf("%d", voice_step(&state, 10000));
            return 0;
        }
        """;

    private readonly Workspace _work = new();

    public BuildRuleTests()
    {
        Directory.CreateDirectory(_work["bin"]);
        _work.Write(
            "bin/filtergen",
            $"""
            #!/bin/sh
            echo >> '{_work["calls"]}'
            dotnet '{typeof(Program).Assembly.Location}' "$@" && test ! -e '{_work["fail"]}'
            """
        );
        File.SetUnixFileMode(_work["bin/filtergen"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        _work.Write("main.c", Main);
    }

    private int Calls => File.ReadAllLines(_work["calls"]).Length;

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheMakeRuleGeneratesOnlyWhatChanged()
    {
        _work.Write("Makefile", Assert.Single(PageBlocks.Of("docs/building.md", "make")));
        Exercise("make -j2", "./app");
    }

    [Theory]
    [SweepData("Unix Makefiles")]
    [InlineData("Ninja")]
    public void TheCMakeRuleGeneratesOnlyWhatChanged(string generator)
    {
        _work.Write("CMakeLists.txt", Assert.Single(PageBlocks.Of("docs/building.md", "cmake")));
        Shell($"cmake -G '{generator}' -B build");
        Exercise("cmake --build build -j2", "build/app");
    }

    private void Exercise(string build, string program)
    {
        int FirstOutputWith(string keys)
        {
            int expected = Filter.Load(_work.Write("voice.toml", Spec.Toml(keys))).Simulate("host", [10000])[0];
            Shell(build);
            Assert.Equal(expected, int.Parse(Shell(program), CultureInfo.InvariantCulture));
            return expected;
        }

        int before = FirstOutputWith(Spec.Simple);
        Shell(build);
        _work.Write("main.c", Main + "\n");
        Shell(build);
        Assert.Equal(1, Calls);

        Assert.NotEqual(before, FirstOutputWith($"{Spec.Simple}; gain = -6"));
        Shell(build);
        Assert.Equal(2, Calls);

        // A failed check writes the files all the same, and they must not count as made.
        _work.Write("fail", "");
        _work.Write("voice.toml", Spec.Toml(Spec.Simple));
        Shell($"! {build}");
        File.Delete(_work["fail"]);
        Shell(build);
        Assert.Equal(4, Calls);

        // A refusal stops this build and the next, though the old files are still there.
        _work.Write("voice.toml", Spec.Toml($"{Spec.Voice}; order = 2"));
        Assert.All([Shell($"! {build} 2>&1"), Shell($"! {build} 2>&1")], output =>
            Assert.Contains("does not meet the mask", output)
        );
    }

    private string Shell(string line) => Outside.Run(_work[""], "sh", "-c", $"PATH=\"$PWD/bin:$PATH\"; {line}");
}
