using System.Text;
using FilterGen.Diagnostics;

namespace FilterGen.IO.Files;

/// <summary>
/// A file that is written beside its destination and renamed over it when whole, so a failure or a signal leaves the
/// old one as it was.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly Origin _origin;
    private readonly Interruption _interruption;
    private readonly List<string> _newFolders = [];
    private string _path;
    private string? _temporary;
    private FileStream? _stream;

    // A pipe or a device is not replaced: the finished file is copied into it.
    private bool _isInPlace;

    private PendingFile(string path)
    {
        _origin = new Origin(path);
        _path = path;
        _interruption = new Interruption(Discard);
    }

    private string Temporary => _temporary ?? throw new InvalidOperationException("The file has not been created.");

    private FileStream Stream => _stream ?? throw new InvalidOperationException("The file has not been created.");

    private string Backup => Temporary + ".old";

    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    /// <summary>Replaces every file or none.</summary>
    public static void WriteAll(IEnumerable<(string Path, string Text)> files)
    {
        static Action<Stream> Writer(string text) => stream => stream.Write(Encoding.UTF8.GetBytes(text));
        WriteAll(files.Select(file => (file.Path, Writer(file.Text))));
    }

    public void Dispose()
    {
        Interruption.Attempt(() => _stream?.Dispose());
        Discard();
        _interruption.Dispose();
    }

    private static void WriteAll(IEnumerable<(string Path, Action<Stream> Write)> files)
    {
        List<PendingFile> pending = [];
        try
        {
            foreach ((string path, Action<Stream> write) in files)
            {
                var file = new PendingFile(path);
                pending.Add(file);
                file.WithSourceLocation(() => file.WriteTemporary(write));
            }

            // Copies go first because they can still fail for want of space, and a signal is not held back for a pipe
            // that nothing reads.
            foreach (PendingFile file in pending.Where(file => file._isInPlace))
            {
                file.WithSourceLocation(file.CopyIn);
            }

            Interruption.HoldOff(() => RenameAll(pending.Where(file => !file._isInPlace)));
        }
        finally
        {
            // A folder is empty only once the later files in it have gone.
            foreach (PendingFile file in Enumerable.Reverse(pending))
            {
                file.Dispose();
            }
        }
    }

    /// <summary>Renames each file over its destination, and puts the old ones back if any fails.</summary>
    private static void RenameAll(IEnumerable<PendingFile> files)
    {
        List<PendingFile> renamed = [];
        try
        {
            foreach (PendingFile file in files)
            {
                file.WithSourceLocation(file.Rename);
                renamed.Add(file);
            }
        }
        catch (InvalidInputException)
        {
            foreach (PendingFile file in renamed)
            {
                Interruption.Attempt(file.Restore);
            }

            throw;
        }
    }

    /// <summary>The file that a path names. Renaming over a link would replace the link instead.</summary>
    private static FileInfo FollowLinks(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is null)
        {
            return file;
        }

        FileSystemInfo? target = File.ResolveLinkTarget(file.FullName, returnFinalTarget: true);
        return target is null ? file : new FileInfo(target.FullName);
    }

    private void WriteTemporary(Action<Stream> write)
    {
        Interruption.HoldOff(CreateTemporary);
        write(Stream);
        Stream.Dispose();
    }

    private void CreateTemporary()
    {
        if (Directory.Exists(_path))
        {
            throw new IOException("it is a folder.");
        }

        FileInfo destination = FollowLinks(_path);
        _path = destination.FullName;

        // Pipes and devices look like empty files, and must be written to, not replaced. An empty file has nothing to
        // lose.
        _isInPlace = destination is { Exists: true, Length: 0 };

        // Only a root has no folder, and a root is not a file.
        string folder = CreateFolder(_isInPlace ? Path.GetTempPath() : destination.DirectoryName!);
        _temporary = Path.Combine(folder, $".filtergen-{Path.GetRandomFileName()}");
        _stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        if (destination.Exists)
        {
            SetPermissions(destination);
        }
    }

    /// <summary>Creates a folder, notes each level that is new, and returns its full path.</summary>
    private string CreateFolder(string folder)
    {
        string? level = folder;
        while (level is not null && !Path.Exists(level))
        {
            _newFolders.Add(level);
            level = Path.GetDirectoryName(level);
        }

        return Directory.CreateDirectory(folder).FullName;
    }

    /// <summary>A replacement keeps the old file's permissions. A copy in the shared folder is kept private.</summary>
    private void SetPermissions(FileInfo destination)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        try
        {
            UnixFileMode mode = _isInPlace ? UnixFileMode.UserRead | UnixFileMode.UserWrite : destination.UnixFileMode;
            File.SetUnixFileMode(Stream.SafeFileHandle, mode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some file systems have no permissions to keep.
        }
    }

    private void CopyIn()
    {
        using FileStream whole = new(Temporary, FileMode.Open, FileAccess.Read, FileShare.Delete);
        using FileStream destination = new(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        whole.CopyTo(destination);
    }

    private void Rename()
    {
        if (File.Exists(_path))
        {
            File.Replace(Temporary, _path, Backup, ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(Temporary, _path);
        }
    }

    private void Restore()
    {
        if (File.Exists(Backup))
        {
            File.Move(Backup, _path, overwrite: true);
        }
        else
        {
            File.Delete(_path);
        }
    }

    /// <summary>Deletes the temporary file, the backup, and each new folder that nothing was left in.</summary>
    private void Discard()
    {
        if (_temporary is not null)
        {
            Interruption.Attempt(() => File.Delete(Temporary));
            Interruption.Attempt(() => File.Delete(Backup));
        }

        foreach (string folder in _newFolders)
        {
            Interruption.Attempt(() => Directory.Delete(folder));
        }
    }

    /// <summary>Runs a step, and reports a failure of the file system against the path that the user gave.</summary>
    private void WithSourceLocation(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (IsFileError(error))
        {
            // The system's message may end in the temporary name, which means nothing to the user.
            string reason = error.Message.Split(" : '")[0].Replace(_temporary ?? _path, _path).TrimEnd('.');
            string remedy = IsOutOfSpace(error) ? "Free some space, or choose" : "Choose";
            throw _origin.Error($"cannot be written: {reason}. {remedy} another output path.");
        }
    }

    private bool IsFileError(Exception error)
    {
        // Once the file is open, a bad argument can no longer be its path.
        bool isBadPath = error is ArgumentException && _stream is null;
        return isBadPath || error is IOException or UnauthorizedAccessException;
    }

    /// <summary>Whether the disk or the user's quota is full. On Unix, .NET gives errno as the result code.</summary>
    private static bool IsOutOfSpace(Exception error)
    {
        if (OperatingSystem.IsWindows())
        {
            const int Win32CodeMask = 0xFFFF;
            const int HandleDiskFull = 39;
            const int DiskFull = 112;
            const int DiskQuota = 1295;
            return (error.HResult & Win32CodeMask) is HandleDiskFull or DiskFull or DiskQuota;
        }

        const int NoSpace = 28;
        const int LinuxQuota = 122;
        const int BsdQuota = 69;
        int overQuota = OperatingSystem.IsLinux() ? LinuxQuota : BsdQuota;
        return error.HResult == NoSpace || error.HResult == overQuota;
    }
}
