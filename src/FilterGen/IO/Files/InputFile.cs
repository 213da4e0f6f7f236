using FilterGen.Diagnostics;

namespace FilterGen.IO.Files;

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
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                    ? "no such file. Check the path."
                : $"cannot be read: {error.Message}"
            );
        }
    }

    /// <summary>A regular file's text, as its byte-order mark says or else as its first bytes suggest.</summary>
    public static StreamReader OpenText(string path) => Decoded(Open(path));

    /// <summary>The whole text of a file or a pipe.</summary>
    public static string ReadText(string path, int maxCharacters)
    {
        using FileStream stream = Open(path);
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 14];

        // No character takes more than four bytes.
        for (int count; bytes.Length <= 4L * (maxCharacters + 1) && (count = stream.Read(block)) > 0; )
        {
            bytes.Write(block, 0, count);
        }

        bytes.Position = 0;
        using StreamReader reader = Decoded(bytes);
        char[] buffer = new char[Math.Min(bytes.Length, maxCharacters + 1)];
        int length = reader.ReadBlock(buffer);
        return length <= maxCharacters
            ? new string(buffer, 0, length)
            : throw new Origin(path).Error(
                Invariant(
                    $"the file is longer than the limit of {maxCharacters} characters. Check that it is the right one."
                )
            );
    }

    /// <summary>Whether two paths lead to one file, through any links.</summary>
    public static bool AreSame(string first, string second) => FileIdentity.AreSame(first, second);

    private static StreamReader Decoded(Stream stream)
    {
        byte[] start = new byte[Math.Min(stream.Length, SniffedBytes)];
        stream.ReadExactly(start);
        stream.Position = 0;
        return new StreamReader(
            stream,
            TextEncoding.Of(start, isWhole: start.Length == stream.Length),
            detectEncodingFromByteOrderMarks: true
        );
    }
}
