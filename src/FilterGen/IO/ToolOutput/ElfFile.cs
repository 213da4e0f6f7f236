using System.Buffers.Binary;

namespace FilterGen.IO.ToolOutput;

/// <summary>Reads the section headers of a 32-bit, little-endian ELF file.</summary>
internal static class ElfFile
{
    // The layout of the file header, Elf32_Ehdr.
    private const int HeaderBytes = 52;
    private const int MachineOffset = 18; // e_machine
    private const int SectionTableOffset = 32; // e_shoff
    private const int SectionCountOffset = 48; // e_shnum

    // The layout of a section header, Elf32_Shdr.
    private const int SectionHeaderBytes = 40;
    private const int TypeOffset = 4; // sh_type
    private const int FlagsOffset = 8; // sh_flags
    private const int SizeOffset = 20; // sh_size

    private const byte Class32Bit = 1; // ELFCLASS32
    private const byte LittleEndian = 1; // ELFDATA2LSB
    private const byte AvrMachine = 83; // EM_AVR
    private const uint NoBitsType = 8; // SHT_NOBITS
    private const uint WritableFlag = 1; // SHF_WRITE
    private const uint AllocatedFlag = 2; // SHF_ALLOC
    private const uint ExecutableFlag = 4; // SHF_EXECINSTR

    private static ReadOnlySpan<byte> Identification =>
        [0x7f, (byte)'E', (byte)'L', (byte)'F', Class32Bit, LittleEndian];

    /// <summary>
    /// Counts the bytes that must be stored, and those of them that take RAM as well. The result is null for any other
    /// kind of file.
    /// </summary>
    public static (long Stored, long Copied)? Sizes(byte[] file)
    {
        if (ReadSections(file) is not { } sections)
        {
            return null;
        }

        // On an AVR even constants are copied to RAM.
        bool isAvr = file[MachineOffset] == AvrMachine;
        bool IsCopied(Section section) => isAvr ? !section.Has(ExecutableFlag) : section.Has(WritableFlag);

        Section[] stored = [.. sections.Where(section => section.Type != NoBitsType && section.Has(AllocatedFlag))];
        return (stored.Sum(section => section.Bytes), stored.Where(IsCopied).Sum(section => section.Bytes));
    }

    private static Section[]? ReadSections(ReadOnlySpan<byte> file)
    {
        if (file.Length < HeaderBytes || !file.StartsWith(Identification))
        {
            return null;
        }

        long tableStart = ReadWord(file, SectionTableOffset);
        int count = BinaryPrimitives.ReadUInt16LittleEndian(file[SectionCountOffset..]);
        if (tableStart + (count * SectionHeaderBytes) > file.Length)
        {
            return null;
        }

        var sections = new Section[count];
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> header = file.Slice((int)tableStart + (i * SectionHeaderBytes), SectionHeaderBytes);
            sections[i] = new Section(
                Type: ReadWord(header, TypeOffset),
                Flags: ReadWord(header, FlagsOffset),
                Bytes: ReadWord(header, SizeOffset)
            );
        }

        return sections;
    }

    private static uint ReadWord(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

    /// <summary>The fields of a section header that bear on sizes.</summary>
    private readonly record struct Section(uint Type, uint Flags, long Bytes)
    {
        public bool Has(uint flag) => (Flags & flag) != 0;
    }
}
