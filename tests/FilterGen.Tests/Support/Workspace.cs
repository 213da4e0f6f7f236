using System.Globalization;
using System.Text.Json.Nodes;
using FilterGen.Cli;
using FilterGen.Verification;

namespace FilterGen.Tests.Support;

/// <summary>What a command did.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Succeeded().Output);

    /// <summary>The rows of CSV output, under its header.</summary>
    public double[][] Rows =>
        [
            .. Succeeded()
                .Output.TrimEnd()
                .Split('\n')
                .Skip(1)
                .Select(row =>
                    row.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];

    public Outcome Succeeded() => Exited(0);

    public Outcome Exited(int code, params string[] errorHolds)
    {
        Assert.True(ExitCode == code, $"exit {ExitCode}, not {code}:\n{Output}\n{Error}");
        Assert.All(errorHolds, text => Assert.True(Error.Contains(text, StringComparison.Ordinal), Error));
        return this;
    }
}

/// <summary>A temporary folder in which to use the command line as a user would.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("filtergen test ");

    public ToolRunner Tools { get; set; } = ToolRunner.Default;

    public string Out => this["out"];

    public JsonNode Report => JsonNode.Parse(File.ReadAllText(this["out/report.json"]));

    public string this[string relative] => Path.Combine(_folder.FullName, relative);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes spec.toml from <see cref="Spec.Toml"/>'s shorthand.</summary>
    public string Spec(string keys) => Write("spec.toml", Support.Spec.Toml(keys));

    public Outcome Run(params string[] args)
    {
        using StringWriter output = new(CultureInfo.CurrentCulture),
            error = new(CultureInfo.CurrentCulture);
        var terminal = new Terminal(output, error, Tools) { Clock = new ManualClock() };
        return new((int)Program.Run(args, terminal), output.ToString(), error.ToString());
    }

    public JsonNode Check(string target, string name) =>
        Report["targets"][target]["checks"].AsArray().Single(check => (string)check["name"] == name);

    public void Edit(string relative, string before, string after)
    {
        string text = File.ReadAllText(this[relative]);
        int at = text.LastIndexOf(before, StringComparison.Ordinal);
        Assert.True(at >= 0, $"{relative} has no \"{before}\"");
        Write(relative, text[..at] + after + text[(at + before.Length)..]);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
