namespace FilterGen.IO.Files;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static class FileIdentity
{
    // As many as Linux follows. Links may form a loop.
    private const int MaxLinks = 40;

    /// <summary>Through symbolic links, and through hard links if neither file is open.</summary>
    public static bool AreSame(string first, string second) =>
        File.Exists(first)
        && File.Exists(second)
        && (RealPath(first, MaxLinks), RealPath(second, MaxLinks)) is var (one, other)
        && (
            string.Equals(
                one,
                other,
                OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
            ) || ShareLocks(new(one), new(other))
        );

    private static string RealPath(string path, int links)
    {
        var file = new FileInfo(Path.TrimEndingDirectorySeparator(path));
        return file.DirectoryName is not { } folder ? file.FullName
            : new FileInfo(Path.Combine(RealPath(folder, links), file.Name)) is var found
            && links > 0
            && found.LinkTarget is { } link
                ? RealPath(Path.GetFullPath(link, found.DirectoryName!), links - 1)
            : found.FullName;
    }

    /// <summary>
    /// .NET does not tell a file's inode, but on every system a lock belongs to the file and not to its name.
    /// </summary>
    private static bool ShareLocks(FileInfo one, FileInfo other)
    {
        // A pipe has no length, and opening it would block.
        if (
            !one.Exists
            || !other.Exists
            || one.Length == 0
            || one.Length != other.Length
            || one.LastWriteTimeUtc != other.LastWriteTimeUtc
            || !CanLock(other)
        )
        {
            return false;
        }

        using FileStream held = InputFile.Open(one.FullName);
        return !CanLock(other);
    }

    private static bool CanLock(FileInfo file)
    {
        try
        {
            file.Open(FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
