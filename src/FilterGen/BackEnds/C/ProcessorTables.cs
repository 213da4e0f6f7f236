using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Prices;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.C;

/// <summary>Reads the tables that only a C target's file has: [costs] and [code].</summary>
internal static class ProcessorTables
{
    private const int WordBits = 32;
    private const int MaxUnroll = 16;
    private const double MaxPrice = 1e6;

    /// <param name="file">The whole target file.</param>
    /// <param name="table">Its [costs] table.</param>
    public static ProcessorCosts ReadCosts(TableReader file, TableReader table)
    {
        var priceTable = new PriceTable(table);
        int? limbBits = table.Integer("limb_bits", 8, 16);
        int wordBits = file.Integer("word_bits", WordBits, WordBits) ?? WordBits;
        ProcessorPrices prices = ReadPrices(table, priceTable, wordBits, limbBits);
        CodeLayout layout = ReadLayout(file.Table("code"));
        if (limbBits is not (null or 8 or 16))
        {
            table.Reject("limb_bits", "a limb has 8 or 16 bits. Write one of those.");
        }

        table.RejectUnknown([.. priceTable.KeysRead, "unit", "limb_bits", "shifted_saturate", "dual_multiply_add"]);
        return new(prices, layout);
    }

    private static ProcessorPrices ReadPrices(TableReader table, PriceTable prices, int wordBits, int? limbBits) =>
        new()
        {
            WordBits = wordBits,
            Add = prices.Required("add"),
            Shift = prices.Required("shift"),
            ShiftedAdd = prices.Required("shifted_add"),
            Multiply = prices.Required("multiply"),
            LongMultiply = prices.Required("long_multiply"),
            LongMultiplyAdd = prices.Required("long_multiply_add"),
            HighMultiply = prices.Required("high_multiply"),
            RoundedMultiply = prices.Required("rounded_multiply"),
            RoundedMultiplyAdd = prices.Required("rounded_multiply_add"),
            Saturate = prices.Required("saturate"),
            Loop = prices.Required("loop"),
            Registers = prices.Required("registers"),
            Spill = prices.Required("spill"),
            CountsCycles = table.Choice("unit", ["instructions", "cycles"]) == "cycles",
            Branch = prices.OrZero("branch"),
            ShiftBit = prices.OrZero("shift_bit"),
            ShiftedSaturate = ReadPrice(table, "shifted_saturate"),
            DualMultiplyAdd = ReadPrice(table, "dual_multiply_add"),
            Limbs = limbBits is { } bits
                ? new(bits, prices.Required("limb_multiply"), prices.Required("limb_multiply_add"))
                : null,
        };

    private static double? ReadPrice(TableReader table, string key) => table.Measure(key, Unit.Plain, 0, MaxPrice);

    private static CodeLayout ReadLayout(TableReader? table)
    {
        if (table is null)
        {
            return new();
        }

        table.RejectUnknown(["unroll", "order", "fir_outputs", "fir_history", "constants", "reach"]);
        return new()
        {
            MaxUnroll = table.Integer("unroll", 1, MaxUnroll) ?? 1,
            MaxFirOutputs = table.Integer("fir_outputs", 1, MaxUnroll) ?? 1,
            HidesConstants = table.Choice("constants", ["plain", "opaque"]) == "opaque",
            MayGoBySection = table.Choice("order", ["samples", "sections"]) == "sections",
            WidensHistory = table.Choice("fir_history", ["samples", "words"]) == "words",
            Reach = table.Integer("reach", 0, int.MaxValue - 1),
        };
    }

    /// <summary>Reads prices, and notes their keys. A limb's prices are known keys only beside limb_bits.</summary>
    private sealed class PriceTable(TableReader table)
    {
        public List<string> KeysRead { get; } = [];

        public double Required(string key)
        {
            if (!table.Has(key))
            {
                table.Reject(key, "this cost is missing. Add it.");
            }

            return OrZero(key);
        }

        public double OrZero(string key)
        {
            KeysRead.Add(key);
            return ReadPrice(table, key) ?? 0;
        }
    }
}
