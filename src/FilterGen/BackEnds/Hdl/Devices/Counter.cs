namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>Sizes counters and addresses.</summary>
internal static class Counter
{
    /// <summary>The width of a counter with so many values. It is at least 1.</summary>
    public static int BitsFor(int count) => int.Log2(Math.Max(count, 2) - 1) + 1;
}
