using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Reads what only an HDL target's file has.</summary>
internal static class HardwareTables
{
    private const int MaxCount = 100_000_000;
    private const int MaxResourcesInACell = 1000;
    private const int MaxDspBits = 32;

    // A run has a table for each resource, which says how many of it each type of cell counts as.
    private static readonly ImmutableArray<(string Key, Resources Unit)> CellTables =
    [
        ("luts", new(Luts: 1, FlipFlops: 0)),
        ("flip_flops", new(Luts: 0, FlipFlops: 1)),
        ("dsp_blocks", new(0, 0, DspBlocks: 1)),
        ("ram_blocks", new(0, 0, RamBlocks: 1)),
    ];

    /// <summary>The keys of a run that <see cref="ReadCells"/> reads.</summary>
    public static IEnumerable<string> CellKinds => CellTables.Select(table => table.Key);

    /// <summary>Reads a target file's [costs], which is <paramref name="table"/>, its [device] and [timing].</summary>
    public static Fpga ReadFpga(TableReader file, TableReader table) =>
        new(
            ReadPrices(table),
            file.Table("device") is { } device ? ReadDevice(device) : null,
            file.Table("timing") is { } timing ? ReadTiming(timing) : new()
        );

    /// <summary>Reads what each type of cell counts as, by the start of its name.</summary>
    public static IEnumerable<(string Prefix, Resources Counts)> ReadCells(TableReader run)
    {
        foreach ((string key, Resources unit) in CellTables)
        {
            if (run.Table(key) is not { } table)
            {
                continue;
            }

            foreach (string prefix in table.Keys)
            {
                yield return (prefix, unit * (table.Integer(prefix, 0, MaxResourcesInACell) ?? 0));
            }
        }
    }

    private static void Require(TableReader table, params string[] keys)
    {
        foreach (string key in keys.Where(key => !table.Has(key)))
        {
            table.Reject(key, "this key is missing. Add it.");
        }
    }

    private static HardwarePrices ReadPrices(TableReader table)
    {
        table.RejectUnknown(["adder_bit", "register_bit", "inverter_bit", "dsp_block", "ram_block"]);
        Require(table, "adder_bit", "register_bit");
        double Price(string key) => table.Measure(key, Unit.Plain, 0, 1e6) ?? 0;
        return new(
            Price("adder_bit"),
            Price("register_bit"),
            Price("inverter_bit"),
            Price("dsp_block"),
            Price("ram_block")
        );
    }

    /// <summary>A key that is missing or wrong is reported, and a harmless value stands in for it.</summary>
    private static Device ReadDevice(TableReader table)
    {
        string[] required = ["luts", "dsp_blocks", "ram_blocks", "ram_bits", "ram_width"];
        string[] dspWidths = ["dsp_wide_bits", "dsp_narrow_bits"];
        table.RejectUnknown([.. required, .. dspWidths, "cells", "flip_flops_per_lut"]);
        int dspBlocks = table.Integer("dsp_blocks", 0, MaxCount) ?? 0;
        Require(table, required);
        if (dspBlocks > 0)
        {
            Require(table, dspWidths);
        }

        int narrowBits = table.Integer("dsp_narrow_bits", 8, MaxDspBits) ?? 16;
        return new(
            Luts: table.Integer("luts", 1, MaxCount) ?? 1,
            DspBlocks: dspBlocks,
            WideBits: table.Integer("dsp_wide_bits", narrowBits, MaxDspBits) ?? narrowBits,
            NarrowBits: narrowBits,
            RamBlocks: table.Integer("ram_blocks", 0, MaxCount) ?? 0,
            RamBits: table.Integer("ram_bits", 1, MaxCount) ?? 1,
            RamWidth: table.Integer("ram_width", 1, 1024) ?? 1
        )
        {
            PacksCells = table.Choice("cells", ["separate", "packed"]) == "packed",
            FlipFlopsPerLut = table.Integer("flip_flops_per_lut", 1, 8) ?? 1,
        };
    }

    private static Timing ReadTiming(TableReader table)
    {
        table.RejectUnknown([
            "logic_ns",
            "carry_ns",
            "register_ns",
            "dsp_ns",
            "loop_clock",
            "pipeline_clock",
            "fastest_grade",
            "serial_lead",
        ]);
        var defaults = new Timing();
        double? Delay(string key) => table.Measure(key, Unit.Plain, 1e-3, 1e3);
        double? Clock(string key) => table.Measure(key, Unit.Hertz, 1, 1e11);
        return new(
            Delay("logic_ns") ?? defaults.LogicNs,
            Delay("carry_ns") ?? defaults.CarryNs,
            Delay("register_ns") ?? defaults.RegisterNs,
            Delay("dsp_ns") ?? defaults.DspNs,
            Clock("loop_clock") ?? defaults.LoopHz,
            Clock("pipeline_clock") ?? defaults.PipelineHz
        )
        {
            FastestGrade = table.Measure("fastest_grade", Unit.Plain, 1, 100) ?? defaults.FastestGrade,
            SerialLead = table.Measure("serial_lead", Unit.Plain, 0.1, 10) ?? defaults.SerialLead,
        };
    }
}
