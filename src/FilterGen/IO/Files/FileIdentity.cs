namespace FilterGen.IO.Files;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static class FileIdentity
{
    // Links may form a loop, so no more are followed than Linux follows.
    private const int MaxLinks = 40;

    private static StringComparison PathComparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>Compares two paths through symbolic links, and through hard links if neither file is open.</summary>
    public static bool AreSame(string first, string second)
    {
        if (!File.Exists(first) || !File.Exists(second))
        {
            return false;
        }

        string one = RealPath(first, MaxLinks);
        string other = RealPath(second, MaxLinks);
        return string.Equals(one, other, PathComparison) || ShareLocks(new FileInfo(one), new FileInfo(other));
    }

    /// <summary>The full path, with the symbolic links in every part of it followed.</summary>
    private static string RealPath(string path, int linksLeft)
    {
        var file = new FileInfo(Path.TrimEndingDirectorySeparator(path));
        if (file.DirectoryName is not { } folder)
        {
            return file.FullName;
        }

        var resolved = new FileInfo(Path.Combine(RealPath(folder, linksLeft), file.Name));
        if (linksLeft > 0 && resolved is { LinkTarget: { } target, DirectoryName: { } realFolder })
        {
            return RealPath(Path.GetFullPath(target, realFolder), linksLeft - 1);
        }

        return resolved.FullName;
    }

    /// <summary>
    /// Whether holding one file open keeps the other from being locked. .NET does not tell a file's inode, but on every
    /// system a lock belongs to the file and not to its name.
    /// </summary>
    private static bool ShareLocks(FileInfo one, FileInfo other)
    {
        // A pipe has no length, and opening it would block.
        if (!one.Exists || !other.Exists || one.Length == 0)
        {
            return false;
        }

        bool lookAlike = one.Length == other.Length && one.LastWriteTimeUtc == other.LastWriteTimeUtc;
        if (!lookAlike || !CanLock(other))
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
