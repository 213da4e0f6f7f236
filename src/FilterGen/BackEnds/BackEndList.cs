using FilterGen.BackEnds.C;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Spice;

namespace FilterGen.BackEnds;

/// <summary>The back ends. This is the only shared code that names one.</summary>
internal static class BackEndList
{
    public static ImmutableArray<IBackEnd> All { get; } =
    [CBackEnd.Instance, HdlBackEnd.Instance, SpiceBackEnd.Instance];

    /// <summary>The back end of a target file that has no <c>kind</c>.</summary>
    public static IBackEnd Default => CBackEnd.Instance;
}
