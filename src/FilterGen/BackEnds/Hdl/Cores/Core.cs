using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Costs;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// A filter as one HDL module with AXI4-Stream ports. It has an input stage, its <see cref="Logic"/>, and a frame: the
/// handshake and any sequencer, which the templates write around the logic.
/// </summary>
internal abstract class Core(HdlChain chain, CoreGoal goal, Logic logic) : StreamCore(goal)
{
    public HdlChain Chain => chain;

    public Logic Logic => logic;

    /// <summary>How many samples a bench must send to go round its longest delay; 0 if its usual inputs do.</summary>
    public virtual int LapSamples => chain.LapSamples;

    /// <summary>The ratio of a clock that it very likely reaches once it is routed to its estimated clock.</summary>
    protected abstract double SafeClockRatio { get; }

    /// <summary>The clock period that the frame needs.</summary>
    protected abstract double FramePeriodNs { get; }

    public abstract override CoreSimulator Start();

    /// <summary>
    /// Prices each block and the frame, in logic cells. A block that is too slow for the clock counts for more. The
    /// search calls this for every candidate, so it packs no cells.
    /// </summary>
    public virtual Cost EstimateCost()
    {
        HardwarePrices prices = Goal.Fpga.Prices;
        IEnumerable<double> blocks = EstimateBlocks()
            .Select(block => prices.Of(block.Area) * Goal.PenaltyForPeriod(block.PeriodNs));
        return new([.. blocks], prices.Of(EstimateFrameArea()));
    }

    /// <summary>Predicts the whole core's size and speed.</summary>
    public CoreEstimate Estimate()
    {
        ImmutableArray<BlockEstimate> blocks = EstimateBlocks();
        Resources inputArea = chain.EstimateInputArea(Goal.Fpga.Device);
        Resources area = blocks.Aggregate(EstimateFrameArea() + inputArea, (total, block) => total + block.Area);
        double fastestHz = 1e9 / Math.Max(blocks.Max(block => block.PeriodNs), FramePeriodNs);
        return new(this, area, fastestHz, SafeClockRatio * fastestHz, EstimateUtilisation(area, inputArea));
    }

    protected abstract Resources EstimateFrameArea();

    /// <summary>Counts what the logic and the frame take of a device with packed cells.</summary>
    protected abstract (double Cells, int RamBlocks) Pack();

    private ImmutableArray<BlockEstimate> EstimateBlocks() => new LogicEstimator(logic, Goal.Fpga).EstimateBlocks();

    private Utilisation? EstimateUtilisation(Resources area, Resources inputArea)
    {
        if (Goal.Fpga.Device is not { } device)
        {
            return null;
        }

        if (!device.PacksCells)
        {
            return new(device, area, PackedCells: null);
        }

        // The input takes a cell a bit. An input stage's other flip-flops share cells with its LUTs.
        double inputCells = chain.Widths.Input + inputArea.Luts;
        (double cells, int ramBlocks) = Pack();
        return new(device, area with { RamBlocks = ramBlocks + inputArea.RamBlocks }, (int)(inputCells + cells));
    }
}
