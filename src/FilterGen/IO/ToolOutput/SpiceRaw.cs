using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace FilterGen.IO.ToolOutput;

/// <summary>
/// Reads ngspice's binary raw file. Each analysis is a text header that ends in "Binary:", then a row for each point,
/// with a double, or a pair of them, for each variable. The first variable is the frequency or the time.
/// </summary>
internal static class SpiceRaw
{
    /// <summary>
    /// Reads one variable from every analysis that has it. Reading stops where the file stops making sense.
    /// </summary>
    public static List<(double At, Complex Value)> Read(ReadOnlySpan<byte> file, string variable)
    {
        List<(double At, Complex Value)> points = [];
        ReadOnlySpan<byte> rest = file;
        while (true)
        {
            int headerEnd = rest.IndexOf("Binary:"u8);
            if (headerEnd < 0)
            {
                return points;
            }

            Header? header = ParseHeader(Encoding.Latin1.GetString(rest[..headerEnd]));
            int tableStart = headerEnd + rest[headerEnd..].IndexOf((byte)'\n') + 1;
            rest = rest[tableStart..];
            if (header is null || header.TableBytes > rest.Length)
            {
                return points;
            }

            int tableBytes = (int)header.TableBytes;
            points.AddRange(ReadColumn(MemoryMarshal.Cast<byte, double>(rest[..tableBytes]), header, variable));
            rest = rest[tableBytes..];
        }
    }

    /// <summary>Reads the header of an analysis. The result is null if it gives no count of points.</summary>
    private static Header? ParseHeader(string text)
    {
        string[] lines = text.Split('\n');
        string Field(string name) =>
            lines.FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))?[name.Length..] ?? "";

        if (!int.TryParse(Field("No. Points:"), CultureInfo.InvariantCulture, out int pointCount) || pointCount < 0)
        {
            return null;
        }

        // A variable's line holds its number, its name and its kind, each after a tab.
        const int NameField = 2;
        IEnumerable<string> variables = lines
            .Where(line => line.StartsWith('\t'))
            .Select(line => line.Split('\t').ElementAtOrDefault(NameField) ?? "");
        bool isComplex = Field("Flags:").Contains("complex", StringComparison.Ordinal);
        return new Header([.. variables], isComplex, pointCount);
    }

    private static List<(double At, Complex Value)> ReadColumn(
        ReadOnlySpan<double> table,
        Header header,
        string variable
    )
    {
        int index = Array.IndexOf(header.Variables, variable);
        if (index < 0)
        {
            return [];
        }

        int column = index * header.DoublesPerValue;
        List<(double At, Complex Value)> points = [];
        for (int point = 0; point < header.PointCount; point++)
        {
            ReadOnlySpan<double> row = table.Slice(point * header.DoublesPerRow, header.DoublesPerRow);
            double imaginary = header.IsComplex ? row[column + 1] : 0;
            points.Add((row[0], new Complex(row[column], imaginary)));
        }

        return points;
    }

    /// <summary>The shape of one analysis's table.</summary>
    private sealed record Header(string[] Variables, bool IsComplex, int PointCount)
    {
        public int DoublesPerValue => IsComplex ? 2 : 1;

        public int DoublesPerRow => Variables.Length * DoublesPerValue;

        public long TableBytes => (long)PointCount * DoublesPerRow * sizeof(double);
    }
}
