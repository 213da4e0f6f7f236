// Runs the groups that are named, or all of them, and exits 1 if a figure is beyond its limit.
using FilterGen.Benchmarks;

Dictionary<string, Action<Bench>> groups = new()
{
    ["firmware"] = FirmwareCost.Measure,
    ["fpga"] = FpgaArea.Measure,
    ["designs"] = CommandTimes.OfDesigns,
    ["datapaths"] = CommandTimes.OfDatapaths,
    ["chains"] = ChainCosts.Measure,
    ["rates"] = RateCosts.Measure,
    ["simulator"] = SimulatorSpeed.Measure,
    ["recording"] = LongRecording.Measure,
    ["series"] = LongSeries.Measure,
};
if (args.Except(groups.Keys).Any())
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", groups.Keys)}.");
    return 2;
}

using var bench = new Bench();
foreach (string name in args.Length > 0 ? args : [.. groups.Keys])
{
    groups[name](bench);
}

return bench.AllWithinLimits ? 0 : 1;
