using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Cuts blocks into steps that fit a clock period. A feedback loop must close in one clock, so it stays whole, and the
/// slowest loop lengthens the period for all. Every other net goes in the first step that has time left for it.
/// </summary>
internal static class Pipeliner
{
    public static (ImmutableArray<Block> Blocks, Net Result) Cut(
        IReadOnlyList<BlockDraft> drafts,
        LogicOptions options,
        NetFactory factory
    )
    {
        Fpga fpga = options.Fpga;
        FeedbackLoops[] loops = [.. drafts.Select(FeedbackLoops.Find)];
        double periodNs = loops
            .SelectMany(ofBlock => ofBlock.All)
            .Select(loop => PeriodNs(loop, fpga))
            .Append(options.PeriodNs)
            .Max();

        List<Block> blocks = [];
        Dictionary<Net, Net> outputRegisters = [];
        foreach ((BlockDraft draft, FeedbackLoops ownLoops) in drafts.Zip(loops))
        {
            Dictionary<Net, int> steps = StepScheduler.Schedule(draft, ownLoops, fpga, periodNs);
            if (!options.HasEnables && fpga.Device is { PacksCells: true })
            {
                PostponeProducts(draft, steps);
            }

            blocks.Add(new RegisterInserter(draft, steps, factory, outputRegisters).Insert());
        }

        return ([.. blocks], outputRegisters[drafts[^1].Outputs[0]]);
    }

    private static double PeriodNs(Net[] loop, Fpga fpga) => Arrivals.BeforePolarity(fpga).AddAll(loop);

    /// <summary>
    /// Yosys 0.23 crashes on, or silently drops, an iCE40's multiply that has several registers without an enable
    /// behind it. So a multiply whose product would have to wait starts later, and has only one.
    /// </summary>
    private static void PostponeProducts(BlockDraft draft, Dictionary<Net, int> steps)
    {
        foreach (Net product in draft.Nets.Where(net => net.Gate == Gate.Multiply))
        {
            int? firstRead = draft
                .Nets.Where(reader => reader.Operands.Any(operand => operand.Net == product))
                .Min(reader => (int?)steps[reader]);
            if (firstRead is { } step)
            {
                steps[product] = Math.Max(steps[product], step - 1);
            }
        }
    }
}
