using FilterGen.BackEnds.C.Costs;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.C;

/// <summary>Reads the tables that only a C target's file has.</summary>
internal static class ProcessorTables
{
    private const int MaxUnrolled = 16;

    public static ProcessorCosts ReadCosts(TableReader file, TableReader table)
    {
        List<string> known = [];
        double Price(string key, bool isNeeded = true)
        {
            known.Add(key);
            if (isNeeded && !table.Has(key))
            {
                table.Reject(key, "this cost is missing. Add it.");
            }

            return table.Measure(key, Unit.Plain, 0, 1e6) ?? 0;
        }

        int? limbBits = table.Integer("limb_bits", 8, 16);
        var costs = new ProcessorCosts(
            file.Integer("word_bits", 32, 32) ?? 32,
            Price("add"),
            Price("shift"),
            Price("shifted_add"),
            Price("multiply"),
            Price("long_multiply"),
            Price("long_multiply_add"),
            Price("high_multiply"),
            Price("rounded_multiply"),
            Price("rounded_multiply_add"),
            Price("saturate"),
            Price("loop"),
            Price("registers"),
            Price("spill")
        )
        {
            CountsCycles = table.Choice("unit", ["instructions", "cycles"]) == "cycles",
            Branch = Price("branch", isNeeded: false),
            ShiftBit = Price("shift_bit", isNeeded: false),
            ShiftedSaturate = table.Measure("shifted_saturate", Unit.Plain, 0, 1e6),
            DualMultiplyAdd = table.Measure("dual_multiply_add", Unit.Plain, 0, 1e6),
            Limbs = limbBits is { } bits ? new(bits, Price("limb_multiply"), Price("limb_multiply_add")) : null,
            Style = ReadStyle(file.Table("code")),
        };
        if (limbBits is not (null or 8 or 16))
        {
            table.Reject("limb_bits", "a limb has 8 or 16 bits. Write one of those.");
        }

        table.RejectUnknown([.. known, "unit", "limb_bits", "shifted_saturate", "dual_multiply_add"]);
        return costs;
    }

    private static CodeStyle ReadStyle(TableReader? table)
    {
        table?.RejectUnknown(["unroll", "order", "fir_outputs", "fir_history", "constants"]);
        return new(
            table?.Integer("unroll", 1, MaxUnrolled) ?? 1,
            table?.Integer("fir_outputs", 1, MaxUnrolled) ?? 1,
            table?.Choice("constants", ["plain", "opaque"]) == "opaque"
        )
        {
            HoldsBlock = table?.Choice("order", ["samples", "sections"]) == "sections",
            WidensHistory = table?.Choice("fir_history", ["samples", "words"]) == "words",
        };
    }
}
