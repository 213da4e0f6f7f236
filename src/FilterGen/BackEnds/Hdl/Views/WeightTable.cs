using FilterGen.BackEnds.Hdl.Programs;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>
/// Some bits of every weight. A weight that is too wide for VHDL's integers is spread over several tables.
/// </summary>
/// <param name="Name">An identifier.</param>
/// <param name="High">The highest bit of the weight that it holds.</param>
/// <param name="Low">The lowest bit of the weight that it holds.</param>
/// <param name="Rows">The entries that are not zero, a line at a time.</param>
internal sealed record WeightTable(string Name, int High, int Low, ImmutableArray<ImmutableArray<TableEntry>> Rows)
{
    public int Bits => High - Low + 1;

    public int Top => Bits - 1;

    /// <summary>The lowest value that an entry can hold.</summary>
    public long Least => -1L << Top;

    /// <summary>The highest value that an entry can hold.</summary>
    public long Most => ~Least;
}
