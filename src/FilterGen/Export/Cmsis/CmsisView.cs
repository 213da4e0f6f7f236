using System.Globalization;
using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>What the templates of a CMSIS-DSP header show.</summary>
internal sealed class CmsisView(ExportRequest request, CmsisTable table, ImmutableArray<Finding> findings)
{
    private const int HeliumVectorBits = 128;
    private const int FloatBits = 32;

    public ImmutableArray<string> Banner => request.BannerFor(table.Restored);

    public ImmutableArray<string> Findings => [.. findings.SelectMany(finding => finding.Lines)];

    public string Convention => table.Linear.Convention;

    public string Suffix => table.Type.Suffix;

    public string Type => table.Type.CType;

    public bool IsFloat => table.Type.IsFloat;

    /// <summary>The name includes the type, so that one program can include a filter in several types.</summary>
    public string Name => $"{request.Name}_{Suffix}";

    public string Macro => Name.ToUpperInvariant();

    public int Shift => table.Shift;

    public int FractionBits => table.Type.FractionBits - table.Shift;

    /// <summary>The number of stages, or of taps with their padding.</summary>
    public int Count => table.Linear is Cascade cascade ? cascade.Sections.Length : Length;

    public int Length => table.Values.Length;

    /// <summary>The zeros before an FIR filter's taps.</summary>
    public int Padding => table.Linear is Fir fir ? Length - fir.Taps.Length : 0;

    /// <summary>The length, rounded up to whole vectors.</summary>
    public int HeliumLength => (Length + Lanes - 1) / Lanes * Lanes;

    /// <summary>
    /// The size of a cascade's state. Direct form I keeps two inputs and two outputs, and the transposed form two sums.
    /// </summary>
    public int StateLength => Count * (IsFloat ? 2 : 4);

    /// <summary>A line for each stage, or for each vector of taps.</summary>
    public ImmutableArray<string> Rows =>
        [.. table.Values.Select(Literal).Chunk(RowLength).Select(row => string.Join(", ", row))];

    private int RowLength => table.Linear is Cascade ? Length / Count : Lanes;

    /// <summary>The number of values in a Helium vector.</summary>
    private int Lanes => HeliumVectorBits / (IsFloat ? FloatBits : table.Type.Sample.Bits);

    private string Literal(double value)
    {
        if (!IsFloat)
        {
            return Invariant($"{(long)value}");
        }

        // Adding zero turns -0 into 0.
        float number = (float)value + 0f;
        string shortest = number.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        return shortest.AsSpan().ContainsAny('.', 'e') ? $"{shortest}f" : $"{shortest}.0f";
    }
}
