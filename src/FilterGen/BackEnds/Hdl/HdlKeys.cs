using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Declares and reads the keys of an HDL target's table.</summary>
internal static class HdlKeys
{
    private static readonly KeySet Hardware = new();

    private static readonly ChoiceKey<Architecture?> ArchitectureKey = Hardware.Add(
        new ChoiceKey<Architecture?>("architecture", Choices.Of<Architecture>())
        {
            Help = "How the core does its arithmetic.",
            Details = "See [Architectures](fpga.md#architectures).",
            DefaultHelp = "the smallest that keeps up at clock, or parallel without a clock",
        }
    );

    private static readonly QuantityKey Clock = Hardware.Add(
        new QuantityKey("clock", Unit.Hertz, 1e-3, 1e11)
        {
            Help = "The frequency that the core will run at, such as \"50 MHz\".",
            Details = "See [The clock](fpga.md#the-clock).",
        }
    );

    private static readonly IntegerKey Channels = Hardware.Add(
        new IntegerKey("channels", 1, 1)
        {
            Help = "A core filters one channel. For more, instantiate one core for each.",
            HintIfWrong =
                "An HDL core filters one channel. Remove this key, and instantiate one core for each channel.",
            Default = 1,
        }
    );

    /// <summary>The keys that shape the hardware, and not the datapath.</summary>
    public static ImmutableArray<string> Own => Hardware.Names;

    public static KeySet All => new([.. DigitalKeys.All, .. Hardware]);

    public static HdlRequest Read(HdlTarget target, TableReader table, FilterContext filter)
    {
        // Reading refuses any number of channels but one.
        _ = table.Read(Channels);
        return HdlRequest.For(
            target,
            DigitalKeys.Read(target, table, filter),
            table.Read(ArchitectureKey),
            table.Read(Clock)
        );
    }
}
