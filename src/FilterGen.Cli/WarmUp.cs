using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Reports.Designs;

namespace FilterGen.Cli;

/// <summary>
/// A short command spends most of its time in the just-in-time compiler. While one core reads the arguments and the
/// specification, another designs a small filter and throws it away, so that the code is compiled when it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Design) { IsBackground = true }.Start();
        }
    }

    private static void Design()
    {
        var mask = new Mask(Band.Lowpass, [1], [3], RippleDb: 1, AttenuationDb: 30);
        var filter = new PrototypeFilter(
            new Elliptic(),
            Band.Lowpass,
            new MaskSizing(mask, null),
            SampleRate: 10,
            GainDb: 0
        );
        IDesign primary = filter.Design();
        var designs = new FilterDesigns(filter, primary, filter.ToDigital(primary), filter.DesignAnalog());
        _ = DesignListing.Lines("", designs).ToArray();
    }
}
