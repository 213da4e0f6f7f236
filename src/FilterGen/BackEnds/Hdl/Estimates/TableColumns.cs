using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Estimates;

/// <summary>Synthesis merges the columns of a table that are alike, and drops those that are zero.</summary>
internal static class TableColumns
{
    /// <summary>The number of columns that are built.</summary>
    public static int CountDistinct(BigInteger[] values, int bits) =>
        ToWord(values, bits).Where(bit => !bit.IsConstant).Distinct().Count();

    /// <summary>The word that is read from the table, with one signal for columns that are alike.</summary>
    public static Bit[] ToWord(BigInteger[] values, int bits)
    {
        Dictionary<string, Bit> signals = [];
        var word = new Bit[bits];
        for (int i = 0; i < bits; i++)
        {
            string column = string.Concat(values.Select(value => (value >> i).IsEven ? '0' : '1'));
            if (column.Contains('1'))
            {
                signals.TryAdd(column, Bit.Driven(Driver.Outside));
                word[i] = signals[column];
            }
        }

        return word;
    }
}
