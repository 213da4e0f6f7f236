using FilterGen.Diagnostics;

namespace FilterGen.Cli;

/// <summary>A commented specification to start from, which is a file of starters/.</summary>
/// <param name="Job">The file's stem.</param>
/// <param name="Summary">For the help.</param>
/// <param name="Aliases">Other names for the job.</param>
internal sealed record Starter(string Job, string Summary, params string[] Aliases)
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<Starter> All { get; } =
    [
        new("microcontroller", "a low-pass in fixed-point C", "mcu", "firmware", "c"),
        new("fpga", "a low-pass in VHDL and Verilog", "hdl", "vhdl", "verilog"),
        new("ladder", "an LC low-pass in SPICE", "lc", "rf", "spice"),
        new("fir", "a linear-phase low-pass"),
        new("notch", "a notch for mains hum"),
        new("equaliser", "a peak or a shelf for audio", "equalizer", "eq"),
        new("chain", "several filters in series", "cascade", "stages"),
        new("resampler", "a change of sample rate", "decimator", "interpolator", "resample"),
        new("import", "coefficients from another tool", "imported"),
        new("fractional", "a half-order differentiator"),
        new("line", "a transmission line", "cable"),
    ];

    /// <summary>Its first line leads editors to the schema beside it.</summary>
    public string Text => $"#:schema ./{SchemaCommand.FileName}\n\n{Resource.Read($"{Job}.toml")}";

    public static Starter Named(string job) =>
        All.FirstOrDefault(starter =>
            starter.Aliases.Append(starter.Job).Contains(job, StringComparer.OrdinalIgnoreCase)
        )
        ?? throw new InvalidInputException(
            $"there is no job {UserText.Quote(job)}. "
                + $"{UserText.Suggest(job, All.Select(starter => starter.Job))} To name the file, "
                + "end the name in .toml."
        );
}
