using System.Runtime.Versioning;
using System.Text.RegularExpressions;
using FilterGen.Specs;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.WrongVerdicts;

/// <summary>Good input is taken, and a fault in the surroundings gets its true cause.</summary>
public sealed class InputVerdictTests : IDisposable
{
    private const string Cable = Spec.TwistedPair + "; length = 10; sample_rate = 1e8";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("error-feedback")]
    [InlineData("Error_Feedback")]
    public void ErrorFeedbackIsTheStructureThatTheManualSays(string alias)
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.host]; structure = '{alias}'");
        Assert.Contains("structure df1-ef", _work.Run("build", spec, "-o", _work.Out).Succeeded().Output);
    }

    [Theory, Slow]
    [InlineData("structures.md", "| `structure` | Form", 1, "target.host.structure", Spec.Simple)]
    [InlineData("fir.md", "| `family` | Also", 2, "filter.family", Spec.Simple)]
    [InlineData("families.md", "| `papoulis`; also", 1, "filter.family", Spec.Simple)]
    [InlineData("fractional.md", "| `discretization` | s T", 1, "filter.discretization", Cable)]
    public async Task EveryWordInTheManualIsTakenByTheReaderAndTheSchema(
        string page,
        string firstRow,
        int columns,
        string key,
        string filter
    )
    {
        string[] path = key.Split('.');
        string[] rows =
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "docs", page))
                .SkipWhile(line => !line.StartsWith(firstRow, StringComparison.Ordinal))
                .TakeWhile(line => line.StartsWith('|')),
        ];

        // A table with no heading here lists keys, and only its first row is of this one.
        bool hasHeading = rows.ElementAtOrDefault(1)?.StartsWith("|---", StringComparison.Ordinal) == true;
        string[] words =
        [
            .. rows.Take(hasHeading ? rows.Length : 1)
                .SelectMany(row => row.Split('|').Skip(1).Take(columns))
                .SelectMany(cell => Regex.Matches(cell, "`([^`]+)`"), (_, match) => match.Groups[1].Value)
                .Where(word => word != path[^1]),
        ];
        Assert.NotEmpty(words);
        Assert.All(words, word => Assert.DoesNotContain("is not available", Complaint(filter, key, word)));

        string table = path is ["filter", _] ? "" : $"; [{string.Join('.', path[..^1])}]";
        string family = key == "filter.family" ? "order = 2" : "family = 'butterworth'";
        IEnumerable<string> documents = words.Select(word => Spec.Toml($"{family}{table}; {path[^1]} = '{word}'"));
        Assert.All(await SpecificationSchema.FaultsAsync(documents), Assert.Empty);
    }

    [Theory]
    [InlineData("workspace")]
    [InlineData("No space left on device")]
    public void APathThatHoldsTheWordSpaceGetsItsTrueCause(string folder)
    {
        Directory.CreateDirectory(_work[folder]);
        string file = _work.Write($"{folder}/file", "not a folder");
        Outcome outcome = _work.Run("build", _work.Spec(Spec.Simple), "-o", Path.Combine(file, "out"));
        outcome.Exited(2, "cannot be written", "Choose another output path");
        Assert.DoesNotContain("Free some space", outcome.Error);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void AFileThatCannotBeRunDoesNotHideAProgramLaterOnThePath()
    {
        string[] folders = ["plain", "broken", "real"];
        foreach (string folder in folders)
        {
            Directory.CreateDirectory(_work[folder]);
        }

        _work.Write("plain/tool", "notes on the tool");
        File.CreateSymbolicLink(_work["broken/tool"], _work["absent"]);
        string program = _work.Write("real/tool", "#!/bin/sh\n");
        ToolRunner runner = ToolRunner.Default with
        {
            SearchPath = string.Join(Path.PathSeparator, folders.Select(folder => _work[folder])),
        };
        Assert.Null(runner.Find("tool"));

        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Assert.Equal(program, runner.Find("tool"));
    }

    /// <summary>What the readers say with one key set; empty if all is well.</summary>
    private static string Complaint(string filter, string key, string word)
    {
        string[] overrides = [$"{key}='{word}'"];
        string message = Record
            .Exception(() => SpecificationReader.Parse(Spec.Toml(filter), "spec.toml", overrides))
            ?.Message
            ?? "";
        return message.Replace($"'{word}'", "", StringComparison.Ordinal);
    }
}
