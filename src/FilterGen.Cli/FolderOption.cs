using System.CommandLine;
using FilterGen.Diagnostics;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>-o DIR</c>.</summary>
internal sealed class FolderOption : Option<string>
{
    public FolderOption(string description)
        : base("--output", "-o")
    {
        HelpName = "DIR";
        Description = description;
    }

    /// <summary>The folder that was named, or else out/NAME.</summary>
    public string Choose(ParseResult parsed, Specification specification)
    {
        string folder = parsed.GetValue(this) ?? Path.Combine("out", specification.Name);
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new Origin(Name).Error(
                $"{UserText.Quote(folder)} is not a folder. Name a folder, which need not exist yet."
            );
        }

        return folder;
    }
}
