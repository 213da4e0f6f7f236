namespace FilterGen.IO.Files;

/// <summary>
/// The files of templates/ or of targets/. One in the user's own folder stands in for the built-in one of the same
/// path.
/// </summary>
/// <param name="Root">The built-in folder: templates or targets.</param>
/// <param name="Folder">The user's folder; null for none.</param>
internal sealed record ResourceFolder(string Root, string? Folder = null)
{
    private const int MaxCharacters = 1 << 20;

    public static ResourceFolder Templates { get; } = new("templates");

    public static ResourceFolder Targets { get; } = new("targets");

    /// <summary>The built-in paths.</summary>
    public IEnumerable<string> BuiltIn =>
        Embedded
            .Paths.Where(path => path.StartsWith(Root + "/", StringComparison.Ordinal))
            .Select(path => path[(Root.Length + 1)..]);

    /// <summary>The names of the files at the top of the user's folder.</summary>
    public IEnumerable<string> UserFiles =>
        Folder is null
            ? []
            : Directory.EnumerateFiles(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal);

    /// <summary>These files with a user's folder laid over them, or null if there is no such folder.</summary>
    public ResourceFolder? WithUserFolder(string folder) =>
        Directory.Exists(folder) ? this with { Folder = folder } : null;

    public bool Has(string path) => UserPath(path) is not null || BuiltIn.Contains(path);

    /// <summary>
    /// The user's file for a path; null where the built-in one serves. No path leads out of the folder.
    /// </summary>
    public string? UserPath(string path)
    {
        if (Folder is null || CouldLeaveFolder(path))
        {
            return null;
        }

        string own = Path.Combine(Folder, path);
        return File.Exists(own) ? own : null;
    }

    /// <summary>The name by which messages call a file.</summary>
    public string Describe(string path) => UserPath(path) ?? $"{Root}/{path}";

    public string Read(string path) =>
        UserPath(path) is { } own
            ? InputFile.ReadText(own, MaxCharacters).ReplaceLineEndings("\n")
            : Embedded.Read($"{Root}/{path}");

    private static bool CouldLeaveFolder(string path) =>
        Path.IsPathRooted(path) || path.Split('/', '\\').Contains("..");
}
