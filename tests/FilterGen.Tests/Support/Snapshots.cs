using System.Runtime.CompilerServices;

namespace FilterGen.Tests.Support;

internal static class Snapshots
{
    /// <summary>A changed snapshot fails its test, and opens no window.</summary>
    [ModuleInitializer]
    public static void Configure() => DiffEngine.DiffRunner.Disabled = true;
}
