using System.Text;
using FilterGen.Diagnostics;

namespace FilterGen.IO.Files;

/// <summary>Opens users' files, whichever editor saved them.</summary>
internal static class InputFile
{
    private const int SniffedBytes = 1 << 20;
    private const int BlockBytes = 1 << 14;
    private const long MaxBytesPerCharacter = 4;

    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Origin(path).Error(DescribeFailure(path, error));
        }
    }

    /// <summary>A regular file's text, as its byte-order mark says or else as its first bytes suggest.</summary>
    public static StreamReader OpenText(string path) => Decoded(Open(path));

    /// <summary>The whole text of a file or a pipe.</summary>
    public static string ReadText(string path, int maxCharacters)
    {
        // One character beyond the limit shows that the file is too long.
        int wanted = maxCharacters + 1;
        using MemoryStream bytes = ReadBytes(path, MaxBytesPerCharacter * wanted);
        using StreamReader reader = Decoded(bytes);
        char[] buffer = new char[Math.Min(bytes.Length, wanted)];
        int length = reader.ReadBlock(buffer);
        if (length > maxCharacters)
        {
            throw new Origin(path).Error(
                Invariant($"the file is longer than the limit of {maxCharacters} characters. ")
                    + "Check that it is the right one."
            );
        }

        return new string(buffer, 0, length);
    }

    private static string DescribeFailure(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "this is a folder. Name a file.";
        }

        bool isMissing = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
        return isMissing ? "no such file. Check the path." : $"cannot be read: {error.Message}";
    }

    /// <summary>Copies a file to memory, since a pipe cannot be rewound, until more than enough has come.</summary>
    private static MemoryStream ReadBytes(string path, long enough)
    {
        using FileStream stream = Open(path);
        var bytes = new MemoryStream();
        byte[] block = new byte[BlockBytes];
        while (bytes.Length <= enough)
        {
            int count = stream.Read(block);
            if (count == 0)
            {
                break;
            }

            bytes.Write(block, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }

    private static StreamReader Decoded(Stream stream)
    {
        byte[] start = new byte[Math.Min(stream.Length, SniffedBytes)];
        stream.ReadExactly(start);
        stream.Position = 0;
        Encoding encoding = TextEncoding.Of(start, isWhole: start.Length == stream.Length);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true);
    }
}
