using System.Buffers.Binary;

namespace FilterGen.IO.ToolOutput;

/// <summary>Reads the section headers of a 32-bit, little-endian ELF file.</summary>
internal static class ElfFile
{
    private const int HeaderBytes = 52;
    private const int SectionBytes = 40;
    private const uint Allocated = 2;
    private const uint Writable = 1;
    private const uint Executable = 4;
    private const uint NoBits = 8;

    // On this machine even constants are copied to RAM.
    private const byte Avr = 83;

    /// <returns>
    /// The bytes that must be stored, and those of them that take RAM as well. Null for any other file.
    /// </returns>
    public static (long Stored, long Copied)? Sizes(byte[] file)
    {
        uint Word(long at) => BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan((int)at));
        if (file is not [0x7f, (byte)'E', (byte)'L', (byte)'F', 1, 1, ..] || file.Length < HeaderBytes)
        {
            return null;
        }

        (long first, int count) = (Word(32), BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(48)));
        if (first + (count * SectionBytes) > file.Length)
        {
            return null;
        }

        (uint Flags, long Bytes)[] stored =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => first + (i * SectionBytes))
                .Where(at => Word(at + 4) != NoBits && (Word(at + 8) & Allocated) != 0)
                .Select(at => (Word(at + 8), (long)Word(at + 20))),
        ];
        return (
            stored.Sum(section => section.Bytes),
            stored
                .Where(section => file[18] == Avr ? (section.Flags & Executable) == 0 : (section.Flags & Writable) != 0)
                .Sum(section => section.Bytes)
        );
    }
}
