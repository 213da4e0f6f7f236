using System.Text.Json;
using System.Text.Json.Nodes;
using CliWrap;
using CliWrap.Buffered;

namespace FilterGen.Tests.Support;

/// <summary>Programs that give a second opinion. One that is missing or fails, fails the test.</summary>
internal static class Outside
{
    public static string PythonProgram => Environment.GetEnvironmentVariable("FILTERGEN_PYTHON") ?? "/usr/bin/python3";

    public static string Run(string folder, string program, params string[] arguments) =>
        Run(CliWrap.Cli.Wrap(program).WithArguments(arguments).WithWorkingDirectory(folder));

    /// <summary>Calls a function of scipy_reference.py once for each request.</summary>
    public static JsonNode[] SciPy(string function, params object[] requests) =>
        Python("scipy_reference.py", function, requests);

    /// <summary>The same for mpmath_reference.py.</summary>
    public static JsonNode[] Mpmath(string function, params object[] requests) =>
        Python("mpmath_reference.py", function, requests);

    /// <summary>The same for series_reference.py, whose answers are weights.</summary>
    public static double[][] Recurrences(string function, params object[] requests) =>
        [.. Python("series_reference.py", function, requests).Select(Numbers)];

    /// <summary>Calls a function of chain_reference.py once for each request.</summary>
    public static JsonNode[] Chains(string function, params object[] requests) =>
        Python("chain_reference.py", function, requests);

    /// <summary>The same for rate_reference.py.</summary>
    public static JsonNode[] Rates(string function, params object[] requests) =>
        Python("rate_reference.py", function, requests);

    public static double[] Numbers(this JsonNode array) => [.. array.AsArray().Select(value => (double)value)];

    private static JsonNode[] Python(string script, string function, object[] requests) =>
        [
            .. JsonNode
                .Parse(
                    Run(
                        CliWrap
                            .Cli.Wrap(PythonProgram)
                            .WithArguments([Path.Combine(Repository.Root, "tests", script), function])
                            .WithStandardInputPipe(PipeSource.FromString(JsonSerializer.Serialize(requests)))
                    )
                )
                .AsArray(),
        ];

    private static string Run(Command command)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        BufferedCommandResult result = Task.Run(() =>
                command.WithValidation(CommandResultValidation.None).ExecuteBufferedAsync(limit.Token).Task
            )
            .GetAwaiter()
            .GetResult();
        Assert.True(result.IsSuccess, $"{command}\n{result.StandardOutput}\n{result.StandardError}");
        return result.StandardOutput;
    }
}
