using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>
/// Runs what the manual shows. A block whose first line is a comment with a file's name is that file.
/// </summary>
public sealed class ManualTests : IDisposable
{
    private readonly Workspace _work = new();

    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory
                .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}")
                .Order(),
        ];

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData("docs/start-firmware.md", "out/scale/cortex-m4/scale.c", "filtered.csv")]
    [InlineData("docs/start-fpga.md", "top.json", "out/model/host/audio.c")]
    [InlineData("docs/start-rf.md", "out/real/ngspice/lowpass_parts.csv", "sweep.txt")]
    public void EveryCommandOfAWalkThroughSucceeds(string page, params string[] made)
    {
        WriteNamedBlocks(page);
        Assert.All(PageBlocks.Of(page, "sh"), block => Shell(block, ""));
        Assert.All(made, file => Assert.NotEqual(0, new FileInfo(_work[file]).Length));
    }

    [Fact, Slow]
    public void TheBenchCommandsPass()
    {
        _work.Run("build", Repository.Example("voice"), "--target", "ice40-hx8k", "-o", _work.Out).Succeeded();
        Assert.Equal(2, Regex.Count(Shell(PageBlocks.Of("docs/fpga.md", "sh").Single(), "out/ice40-hx8k"), "PASS"));
    }

    [Theory, Slow]
    [MemberData(nameof(Pages))]
    public void EverySpecificationBuildsAndEveryLinkLeadsSomewhere(string page)
    {
        WriteNamedBlocks(page);
        _work.Write("lowpass.fcf", "0.25\n0.5\n0.25\n");
        foreach (
            string block in PageBlocks
                .Any(page, "toml")
                .Where(block => Regex.IsMatch(block, @"^\[(\[?filter|target\.)", RegexOptions.Multiline))
        )
        {
            // A block may show only the part that its page is about.
            string whole =
                block.Contains("[filter]\n# ...") ? block.Replace("[filter]\n# ...", Spec.Toml(Spec.Simple))
                : block.Contains("[filter]") ? block
                : Spec.Toml(Spec.Simple) + block;
            _work
                .Run(
                    whole.Contains("[target.")
                        ? ["build", _work.Write("shown.toml", whole), "-o", _work.Out]
                        : ["design", _work.Write("shown.toml", whole)]
                )
                .Succeeded();
        }

        Assert.All(Regex.Matches(PageBlocks.Text(page), @"\]\((?!https?:)([^)#]*)(#([^)]+))?\)"), link =>
        {
            string path =
                link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
            Assert.True(Path.Exists(Path.Combine(Repository.Root, path)), link.Value);
            Assert.True(!link.Groups[3].Success || Anchors(path).Contains(link.Groups[3].Value), link.Value);
        });
    }

    [Fact, Slow]
    public void TheReadmeShowsTheVoiceExampleAndListsEveryPage()
    {
        Filter shown = Filter.Parse("name = 'voice'\n" + PageBlocks.Of("README.md", "toml").Single()),
            example = Filter.Load(Repository.Example("voice"));
        Assert.All(["cortex-m4", "ice40-hx8k", "ngspice"], target =>
            Assert.Equal(example.Generate(target), shown.Generate(target))
        );
        Assert.All(Pages.Cast<object[]>().Select(row => (string)row[0]).Except(["README.md"]), page =>
            Assert.Contains($"]({page})", PageBlocks.Text("README.md"))
        );
    }

    [Fact]
    public void TheCommandsPageListsEveryCommandWithItsFlags()
    {
        string[] rows = PageBlocks.Text("docs/commands.md").Split('\n');
        Assert.All(
            Regex
                .Matches(_work.Run("--help").Output.Split("Commands:")[1], @"^  ([a-z]+)", RegexOptions.Multiline)
                .Select(command => command.Groups[1].Value),
            command =>
            {
                string row = Assert.Single(rows, row =>
                    row.StartsWith($"| `filtergen {command}", StringComparison.Ordinal)
                );
                IEnumerable<Match> options = Regex
                    .Matches(_work.Run(command, "--help").Output, @"^  (-[a-z?], )*(--[a-z-]+)", RegexOptions.Multiline)
                    .Where(option => option.Groups[2].Value is not ("--set" or "--help"));
                Assert.All(options, option =>
                    Assert.Matches($@"\[{option.Value.Trim().Split(',')[0]}\b|{option.Groups[2].Value}\b", row)
                );
            }
        );
    }

    private static IEnumerable<string> Anchors(string page) =>
        Regex
            .Matches(PageBlocks.Text(page), "^#+ (.*)", RegexOptions.Multiline)
            .Select(heading =>
                Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );

    private void WriteNamedBlocks(string page)
    {
        foreach (
            (string block, Match name) in PageBlocks
                .Any(page, @"\w+")
                .Select(block => (block, Regex.Match(block, @"^(#|//|/\*) ([\w/-]+\.\w+)( \*/)?\n")))
                .Where(named => named.Item2.Success)
        )
        {
            Directory.CreateDirectory(Path.GetDirectoryName(_work[name.Groups[2].Value]));
            _work.Write(name.Groups[2].Value, block);
        }
    }

    private string Shell(string commands, string folder) =>
        Outside.Run(
            _work[folder],
            "bash",
            "-euc",
            $"filtergen() {{ dotnet \"$0\" \"$@\"; }}\n{commands.Replace(" && ", "\n")}",
            Path.Combine(AppContext.BaseDirectory, "FilterGen.Cli.dll")
        );
}
