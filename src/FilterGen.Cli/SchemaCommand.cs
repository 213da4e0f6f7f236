using System.CommandLine;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.Specs.Schema;

namespace FilterGen.Cli;

/// <summary>Prints or writes the JSON Schema of a specification.</summary>
internal sealed class SchemaCommand : Command
{
    public const string FileName = "filtergen.schema.json";

    public SchemaCommand(Terminal terminal)
        : base("schema", "Print the JSON Schema with which editors complete and check a specification.")
    {
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "FILE",
            Description = "The file to write; standard output by default.",
        };
        Add(output);
        SetAction(parsed => Write(parsed.GetValue(output), terminal));
    }

    private static void Write(string? path, Terminal terminal)
    {
        if (path is null)
        {
            terminal.Output.Write(SchemaWriter.Write());
            return;
        }

        // `filtergen schema -o voice.toml` is an easy mistake, and would cost the specification.
        if (!Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new Origin("--output").Error(
                $"{UserText.Quote(path)} is not a JSON file. Name one, such as {FileName}."
            );
        }

        PendingFile.WriteAll([(path, SchemaWriter.Write())]);
        terminal.Error.WriteLine($"Wrote {UserText.Printable(path)}.");
    }
}
