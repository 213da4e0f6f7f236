using System.Text;

namespace FilterGen.Formats;

/// <summary>A file that is written beside its destination and renamed over it when whole, so a failure leaves the old one as it was.</summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _path;
    private readonly string _temporary;

    public PendingFile(string path)
    {
        _path = path;
        try
        {
            if (Directory.Exists(path))
            {
                throw new IOException("it is a folder.");
            }

            // Renaming over a link would replace the link, not the file that it names.
            _path = new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(_path))!).FullName;
            _temporary = Path.Combine(folder, $".filtergen-{Path.GetRandomFileName()}");
            Stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Origin(path).Error($"cannot be written: {error.Message} Choose another output path.");
        }
    }

    public Stream Stream { get; }

    /// <summary>Writes every file before it replaces any.</summary>
    public static void WriteAll(IEnumerable<(string Path, string Text)> files)
    {
        List<PendingFile> pending = [];
        try
        {
            foreach ((string path, string text) in files)
            {
                pending.Add(new PendingFile(path));
                pending[^1].Stream.Write(Encoding.UTF8.GetBytes(text));
                pending[^1].Stream.Flush();
            }

            pending.ForEach(file => file.Commit());
        }
        finally
        {
            pending.ForEach(file => file.Dispose());
        }
    }

    public void Commit()
    {
        Stream.Dispose();

        // Pipes and devices look like empty files, and must be written to, not replaced. An empty file has nothing to lose.
        if (new FileInfo(_path) is { Exists: true, Length: 0 })
        {
            using Stream whole = File.OpenRead(_temporary), destination = File.OpenWrite(_path);
            whole.CopyTo(destination);
        }
        else
        {
            File.Move(_temporary, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(_temporary);
        }
    }
}
