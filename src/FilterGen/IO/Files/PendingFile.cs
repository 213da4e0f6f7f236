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
    private bool _isInPlace;

    private PendingFile(string path) =>
        (_origin, _path, _interruption) = (new Origin(path), path, new Interruption(Discard));

    private string Backup => _temporary + ".old";

    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    /// <summary>Replaces every file or none.</summary>
    public static void WriteAll(IEnumerable<(string Path, string Text)> files) =>
        WriteAll(
            files.Select(file =>
                (file.Path, (Action<Stream>)(stream => stream.Write(Encoding.UTF8.GetBytes(file.Text))))
            )
        );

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
                file.WithSourceLocation(() =>
                {
                    Interruption.HoldOff(file.Create);
                    write(file._stream!);
                    file._stream!.Dispose();
                });
            }

            // These go first because they can still fail for want of space, and a signal is not held back for a pipe
            // that nothing reads.
            pending.FindAll(file => file._isInPlace).ForEach(file => file.WithSourceLocation(file.CopyIn));
            Interruption.HoldOff(() => RenameAll(pending.FindAll(file => !file._isInPlace)));
        }
        finally
        {
            // A folder is empty only once the later files in it have gone.
            pending.Reverse();
            pending.ForEach(file => file.Dispose());
        }
    }

    private static void RenameAll(List<PendingFile> files)
    {
        int done = 0;
        try
        {
            for (; done < files.Count; done++)
            {
                files[done].WithSourceLocation(files[done].Rename);
            }
        }
        catch (InvalidInputException)
        {
            files[..done].ForEach(file => Interruption.Attempt(file.Restore));
            throw;
        }
    }

    private void Create()
    {
        if (Directory.Exists(_path))
        {
            throw new IOException("it is a folder.");
        }

        // Renaming over a link would replace the link, not the file that it names.
        var old = new FileInfo(
            new FileInfo(_path).LinkTarget is null
                ? _path
                : File.ResolveLinkTarget(Path.GetFullPath(_path), returnFinalTarget: true)!.FullName
        );

        // Pipes and devices look like empty files, and must be written to, not replaced. An empty file has nothing to
        // lose.
        (_path, _isInPlace) = (old.FullName, old is { Exists: true, Length: 0 });
        string folder = _isInPlace ? Path.GetTempPath() : old.DirectoryName!;
        for (
            string? missing = folder;
            missing is not null && !Path.Exists(missing);
            missing = Path.GetDirectoryName(missing)
        )
        {
            _newFolders.Add(missing);
        }

        _temporary = Path.Combine(Directory.CreateDirectory(folder).FullName, $".filtergen-{Path.GetRandomFileName()}");
        _stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        if (old.Exists && !OperatingSystem.IsWindows())
        {
            try
            {
                File.SetUnixFileMode(
                    _stream.SafeFileHandle,
                    _isInPlace ? UnixFileMode.UserRead | UnixFileMode.UserWrite : old.UnixFileMode
                );
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Some file systems have no permissions to keep.
            }
        }
    }

    private void CopyIn()
    {
        using FileStream whole = new(_temporary!, FileMode.Open, FileAccess.Read, FileShare.Delete),
            destination = new(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        whole.CopyTo(destination);
    }

    private void Rename()
    {
        if (File.Exists(_path))
        {
            File.Replace(_temporary!, _path, Backup, ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(_temporary!, _path);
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

    /// <summary>A folder that holds anything, as after a commit, stays.</summary>
    private void Discard()
    {
        foreach (string file in _temporary is null ? [] : new[] { _temporary, Backup })
        {
            Interruption.Attempt(() => File.Delete(file));
        }

        _newFolders.ForEach(folder => Interruption.Attempt(() => Directory.Delete(folder)));
    }

    private void WithSourceLocation(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException || (error is ArgumentException && _stream is null)
            )
        {
            // The system's message may end in the temporary name, which means nothing to the user.
            string reason = error.Message.Split(" : '")[0].Replace(_temporary ?? _path, _path).TrimEnd('.');
            string remedy = IsOutOfSpace(error) ? "Free some space, or choose" : "Choose";
            throw _origin.Error($"cannot be written: {reason}. {remedy} another output path.");
        }
    }

    /// <summary>Whether the disk or the user's quota is full. On Unix, .NET gives errno as the result code.</summary>
    private static bool IsOutOfSpace(Exception error)
    {
        const int NoSpace = 28,
            LinuxQuota = 122,
            BsdQuota = 69;
        const int HandleDiskFull = 39,
            DiskFull = 112,
            DiskQuota = 1295;
        const int Win32CodeMask = 0xFFFF;
        return OperatingSystem.IsWindows()
            ? (error.HResult & Win32CodeMask) is HandleDiskFull or DiskFull or DiskQuota
            : error.HResult == NoSpace || error.HResult == (OperatingSystem.IsLinux() ? LinuxQuota : BsdQuota);
    }
}
