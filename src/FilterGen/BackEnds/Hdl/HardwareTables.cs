using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Reads what only an HDL target's file has.</summary>
internal static class HardwareTables
{
    private const int Most = 100_000_000;

    private static readonly ImmutableArray<(string Key, Func<int, Resources> Counts)> Kinds =
    [
        ("luts", n => new(n, 0)),
        ("flip_flops", n => new(0, n)),
        ("dsp_blocks", n => new(0, 0, DspBlocks: n)),
        ("ram_blocks", n => new(0, 0, RamBlocks: n)),
    ];

    public static IEnumerable<string> CellKinds => Kinds.Select(kind => kind.Key);

    public static HardwareCosts Costs(TableReader file, TableReader table)
    {
        table.RejectUnknown(["adder_bit", "register_bit", "inverter_bit", "dsp_block", "ram_block"]);
        Require(table, "adder_bit", "register_bit");
        double Price(string key) => table.Measure(key, Unit.Plain, 0, 1e6) ?? 0;
        return new(Price("adder_bit"), Price("register_bit"))
        {
            InverterBit = Price("inverter_bit"),
            DspBlock = Price("dsp_block"),
            RamBlock = Price("ram_block"),
            Device = file.Table("device") is { } device ? ReadDevice(device) : null,
            Timing = file.Table("timing") is { } timing ? ReadTiming(timing) : new(),
        };
    }

    public static IEnumerable<(string Prefix, Resources Counts)> Cells(TableReader run) =>
        from kind in Kinds
        let table = run.Table(kind.Key)
        from prefix in table?.Keys ?? []
        select (prefix, kind.Counts(table!.Integer(prefix, 0, 1000) ?? 0));

    private static void Require(TableReader table, params string[] keys)
    {
        foreach (string key in keys.Where(key => !table.Has(key)))
        {
            table.Reject(key, "this key is missing. Add it.");
        }
    }

    private static Device ReadDevice(TableReader table)
    {
        string[] keys = ["luts", "dsp_blocks", "ram_blocks", "ram_bits", "ram_width"],
            widths = ["dsp_wide_bits", "dsp_narrow_bits"];
        table.RejectUnknown([.. keys, .. widths, "cells", "flip_flops_per_lut"]);
        int blocks = table.Integer("dsp_blocks", 0, Most) ?? 0;
        Require(table, [.. keys, .. blocks > 0 ? widths : []]);
        int narrow = table.Integer("dsp_narrow_bits", 8, 32) ?? 16;
        return new(
            table.Integer("luts", 1, Most) ?? 1,
            blocks,
            table.Integer("dsp_wide_bits", narrow, 32) ?? narrow,
            narrow,
            table.Integer("ram_blocks", 0, Most) ?? 0,
            table.Integer("ram_bits", 1, Most) ?? 1,
            table.Integer("ram_width", 1, 1024) ?? 1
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
        var usual = new Timing();
        double? Delay(string key) => table.Measure(key, Unit.Plain, 1e-3, 1e3);
        double? Clock(string key) => table.Measure(key, Unit.Hertz, 1, 1e11);
        return new(
            Delay("logic_ns") ?? usual.LogicNs,
            Delay("carry_ns") ?? usual.CarryNs,
            Delay("register_ns") ?? usual.RegisterNs,
            Delay("dsp_ns") ?? usual.DspNs,
            Clock("loop_clock") ?? usual.LoopHz,
            Clock("pipeline_clock") ?? usual.PipelineHz
        )
        {
            FastestGrade = table.Measure("fastest_grade", Unit.Plain, 1, 100) ?? usual.FastestGrade,
            SerialLead = table.Measure("serial_lead", Unit.Plain, 0.1, 10) ?? usual.SerialLead,
        };
    }
}
