using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Design.Digital;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Export;

/// <summary>An exported CMSIS-DSP header, read from its text and run in gcc as its own comment says.</summary>
internal sealed class CmsisHeader
{
    private const int Block = 50;

    private readonly Workspace _workspace;
    private readonly string _type;
    private bool _isCompiled;

    public CmsisHeader(Workspace workspace, string keys, string type)
    {
        (_workspace, _type) = (workspace, type);
        (_, Text, Messages) = workspace.Run("export", workspace.Spec(keys), "--format", $"cmsis-{type}").Succeeded();
        workspace.Write("table.h", Text);
    }

    public string Text { get; }

    public string Messages { get; }

    /// <summary>In the LSB that the header counts in.</summary>
    public double FullScale =>
        Math.Pow(
            2,
            _type switch
            {
                "q15" => 15,
                "q31" => 31,
                _ => 23,
            }
        );

    public bool IsFir => Text.Contains("_NUM_TAPS", StringComparison.Ordinal);

    public int PostShift => _type == "f32" ? 0 : (int)Number(Text, @"#define \w+_POST_SHIFT (\d+)");

    public double[] Values =>
        [
            .. Regex
                .Match(Text, @"= \{([^}]*)\}")
                .Groups[1]
                .Value.Split(',')
                .Select(cell =>
                    cell.EndsWith('f') || cell.EndsWith("f\n", StringComparison.Ordinal)
                        ? float.Parse(cell.TrimEnd('\n', 'f'), CultureInfo.InvariantCulture)
                        : double.Parse(cell, CultureInfo.InvariantCulture)
                ),
        ];

    /// <summary>The table decoded by the manual's rules, with the shift made up for, at a sample rate of 1.</summary>
    public DigitalFilter Linear
    {
        get
        {
            double scale = _type == "f32" ? 1 : Math.Pow(2, PostShift) / FullScale;
            double[] values = [.. Values.Select(value => value * scale)];
            return IsFir
                ? new Fir([.. values.Reverse()], 1)
                : new Cascade(
                    [
                        .. values
                            .Chunk(_type == "q15" ? 6 : 5)
                            .Select(row => new Section(row[0], row[^4], row[^3], -row[^2], -row[^1])),
                    ],
                    1
                );
        }
    }

    /// <summary>A figure that the command gave.</summary>
    public double Stated(string pattern) => Number(Messages, pattern);

    /// <summary>Samples are in LSB, and their number is a multiple of 50.</summary>
    public double[] Run(IEnumerable<double> input)
    {
        Compile();
        _workspace.Write("in.txt", string.Join('\n', input.Select(sample => Invariant($"{sample:R}"))));
        return
        [
            .. Outside
                .Run(_workspace[""], _workspace["bench"])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
        ];
    }

    private static double Number(string text, string pattern)
    {
        Match match = Regex.Match(text, pattern);
        Assert.True(match.Success, $"no {pattern} in\n{text}");
        return double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    private void Compile()
    {
        if (_isCompiled)
        {
            return;
        }

        // The state, the instance and the init call; then what is called for each block.
        string[] usage =
        [
            .. Regex.Matches(Text, @"^ \*     (\S.*;)$", RegexOptions.Multiline).Select(match => match.Groups[1].Value),
        ];
        string scale = _type == "f32" ? "8388608.0" : "1.0";
        _workspace.Write(
            "bench.c",
            $$"""
            #include <stdio.h>
            #include "cmsis_standin.h"
            #include "table.h"
            enum { BLOCK_SIZE = {{Block}}, block_size = BLOCK_SIZE };
            int main(void)
            {
                {{string.Join('\n', usage[..3])}}
                __typeof__(state[0]) in[BLOCK_SIZE], out[BLOCK_SIZE];
                FILE *file = fopen("in.txt", "r");
                double x;
                for (int n = 0; fscanf(file, "%lf", &x) == 1; n = (n + 1) % BLOCK_SIZE) {
                    in[n] = x / {{scale}};
                    if (n == BLOCK_SIZE - 1) {
                        {{string.Join('\n', usage[3..])}}
                        for (int i = 0; i < BLOCK_SIZE; i++) printf("%.17g\n", out[i] * {{scale}});
                    }
                }
                return fclose(file);
            }
            """
        );

        // The sanitizer catches a table or a state that is too short. Without -no-pie, that of GCC 12 crashes at random
        // on some kernels.
        string folder = Path.Combine(Repository.Root, "tests", "FilterGen.Tests", "Export");
        Outside.Run(
            _workspace[""],
            "gcc",
            "-std=c99",
            "-fsanitize=address,undefined",
            "-fno-sanitize-recover=all",
            "-no-pie",
            "-ffp-contract=off",
            "-Wall",
            "-Werror",
            "-I",
            folder,
            "bench.c",
            "-o",
            "bench"
        );
        _isCompiled = true;
    }
}
