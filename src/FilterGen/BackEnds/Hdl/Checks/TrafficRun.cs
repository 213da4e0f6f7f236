using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Views;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>
/// What the clock-by-clock simulator does under a bench's traffic. The gaps and stalls are those of the benches in
/// templates/, which check that they take the same number of clocks.
/// </summary>
/// <param name="Outputs">The samples that came out.</param>
/// <param name="Clocks">How long it took.</param>
/// <param name="HasStalls">Whether an output had to wait. The traffic starts steady, so a short run has none.</param>
internal sealed record TrafficRun(ImmutableArray<int> Outputs, int Clocks, bool HasStalls)
{
    // A core that drops a sample must fail the check, and not keep it waiting for ever.
    private const int MaxSlowdown = 16;

    /// <summary>Whether an input of the steady start was still waiting as the next was due.</summary>
    public bool FallsBehind { get; private init; }

    public static TrafficRun Simulate(Core core, ImmutableArray<int> inputs) =>
        Simulate(core, Traffic.For(core), inputs, outputCount: inputs.Length);

    public static TrafficRun Simulate(StreamCore core, Traffic traffic, ImmutableArray<int> inputs, int outputCount)
    {
        IStreamSimulator simulator = core.Start();
        long maxClocks = MaxSlowdown * (((long)inputs.Length * core.Interval) + core.Latency);
        List<int> outputs = [];
        int clock = 0;
        int sent = 0;
        int random = 1;
        bool isOffering = false;
        bool hasStalls = false;
        bool fallsBehind = false;
        while ((outputs.Count < outputCount || sent < inputs.Length) && clock < maxClocks)
        {
            bool isSteady = clock < traffic.SteadyClocks;
            fallsBehind |= isSteady && sent < clock / core.Interval;
            random = NextRandom(random);

            // AXI4-Stream does not let an offer be withdrawn before it is taken.
            bool startsOffer = isSteady ? sent <= clock / core.Interval : StartsOffer(traffic, clock, random);
            isOffering = sent < inputs.Length && (isOffering || startsOffer);
            bool isOutputReady = isSteady || IsOutputReady(traffic, clock, random);
            if (simulator.Output is { } output)
            {
                if (isOutputReady)
                {
                    outputs.Add(output);
                }
                else
                {
                    hasStalls = true;
                }
            }

            bool isTaken = isOffering && simulator.IsReady;
            simulator.Clock(isOffering ? inputs[sent] : null, isOutputReady);
            if (isTaken)
            {
                sent++;
                isOffering = false;
            }

            clock++;
        }

        return new([.. outputs], clock, hasStalls) { FallsBehind = fallsBehind };
    }

    /// <summary>A linear congruential generator whose products fit the integers of both languages.</summary>
    private static int NextRandom(int random) => ((random * 75) + 74) % 65537;

    private static bool StartsOffer(Traffic traffic, int clock, int random)
    {
        bool hasGaps = PhaseAt(traffic, clock) is 1 or 3;
        return !hasGaps || (random >> 4) % traffic.GapOdds == 0;
    }

    private static bool IsOutputReady(Traffic traffic, int clock, int random)
    {
        int phase = PhaseAt(traffic, clock);
        bool mayTake = phase == 3 || clock % traffic.StallStride == 0;
        return phase < 2 || (mayTake && (random >> 8) % 2 == 0);
    }

    private static int PhaseAt(Traffic traffic, int clock) => (clock / traffic.PhaseClocks) % 4;
}
