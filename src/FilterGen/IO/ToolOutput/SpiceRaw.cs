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
    /// One variable from every analysis that has it. Reading stops where the file stops making sense.
    /// </summary>
    public static List<(double At, Complex Value)> Read(ReadOnlySpan<byte> file, string variable)
    {
        List<(double, Complex)> points = [];
        for (int end; (end = file.IndexOf("Binary:"u8)) >= 0; )
        {
            string[] header = Encoding.Latin1.GetString(file[..end]).Split('\n');
            file = file[(end + file[end..].IndexOf((byte)'\n') + 1)..];
            string Field(string name) =>
                header.FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))?[name.Length..] ?? "";
            string[] variables =
            [
                .. header
                    .Where(line => line.StartsWith('\t'))
                    .Select(line => line.Split('\t').ElementAtOrDefault(2) ?? ""),
            ];
            bool isComplex = Field("Flags:").Contains("complex", StringComparison.Ordinal);
            long rowBytes = variables.Length * (isComplex ? 16L : 8L);
            if (
                !int.TryParse(Field("No. Points:"), CultureInfo.InvariantCulture, out int count)
                || count < 0
                || count * rowBytes > file.Length
            )
            {
                break;
            }

            ReadOnlySpan<double> table = MemoryMarshal.Cast<byte, double>(file[..(int)(count * rowBytes)]);
            int column = Array.IndexOf(variables, variable),
                width = isComplex ? 2 : 1;
            for (int row = 0; column >= 0 && row < count; row++)
            {
                ReadOnlySpan<double> values = table[(row * variables.Length * width)..];
                points.Add(
                    (values[0], new Complex(values[column * width], isComplex ? values[(column * width) + 1] : 0))
                );
            }

            file = file[(int)(count * rowBytes)..];
        }

        return points;
    }
}
