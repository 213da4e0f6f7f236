using System.Text;
using System.Text.Unicode;

namespace FilterGen.Formats;

/// <summary>Opens users' files, whichever editor saved them.</summary>
internal static class InputFile
{
    private const int SniffedBytes = 1 << 20;

    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Origin(path).Error(
                Directory.Exists(path) ? "this is a folder. Name a file."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "no such file. Check the path."
                : $"cannot be read: {error.Message}");
        }
    }

    /// <summary>Text as its byte-order mark says; without one UTF-16 if it looks so, UTF-8 if valid, else Windows-1252.</summary>
    public static StreamReader OpenText(string path)
    {
        FileStream stream = Open(path);
        if (!stream.CanSeek)
        {
            return new StreamReader(stream);
        }

        byte[] start = new byte[Math.Min(stream.Length, SniffedBytes)];
        stream.ReadExactly(start);
        stream.Position = 0;
        Encoding encoding = start switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(start.AsSpan(0, start.Length < stream.Length ? start.AsSpan().LastIndexOfAnyInRange<byte>(0, 127) + 1 : start.Length)) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true);
    }

    public static string ReadText(string path, int mostCharacters)
    {
        using StreamReader reader = OpenText(path);
        char[] buffer = new char[mostCharacters + 1];
        int length = reader.ReadBlock(buffer);
        return length <= mostCharacters
            ? new string(buffer, 0, length)
            : throw new Origin(path).Error(Invariant($"the file is longer than the limit of {mostCharacters} characters. Check that it is the right one."));
    }

    /// <summary>Whether two paths lead to one file, through any symbolic links.</summary>
    public static bool AreSame(string first, string second) =>
        File.Exists(second) && string.Equals(RealPath(first), RealPath(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private static string RealPath(string path)
    {
        var file = new FileInfo(path);
        return file.DirectoryName is not { } folder ? file.FullName
            : new FileInfo(Path.Combine(RealPath(folder), file.Name)) is var found && found.LinkTarget is { } link ? RealPath(Path.GetFullPath(link, found.DirectoryName!))
            : found.FullName;
    }
}
