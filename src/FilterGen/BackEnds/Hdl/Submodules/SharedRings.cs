using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Rtl;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>The recent words of one signal. Its size is a power of two, and its start a multiple of that.</summary>
/// <param name="Step">The index of the step that reads it.</param>
/// <param name="IsInner">Whether it holds that step's inner sums, and not its inputs.</param>
/// <param name="Start">Its first address.</param>
/// <param name="End">The place after the newest word that the step's next sum reads.</param>
/// <param name="HasWrapped">Whether that has gone round since the reset, so that every word is live.</param>
internal sealed record SharedRing(int Step, bool IsInner, int Start, Named End, Named HasWrapped)
{
    public int Bits => End.Bits;
}

/// <summary>Lays out the rings of some steps in one memory, and builds their addresses.</summary>
internal sealed class SharedRings
{
    private readonly RtlModule _module;

    /// <param name="module">Takes the hardware.</param>
    /// <param name="schedule">The steps.</param>
    /// <param name="nameOf">The name of a step, from its index.</param>
    public SharedRings(RtlModule module, SharedSchedule schedule, Func<int, string> nameOf)
    {
        _module = module;
        List<SharedRing> rings = [];
        foreach ((int step, bool isInner, int words) in Needs(schedule).OrderByDescending(need => need.Words))
        {
            // The first sum needs one input. The other rings end where they were last written.
            string name = nameOf(step) + (isInner ? "_inner" : "");
            string comment = "after the newest word that its next sum reads";
            Named end = module.Count($"{name}_end", words, comment, rest: step == 0 && !isInner ? 1 : 0);
            rings.Add(new(step, isInner, Words, end, module.Flag($"{name}_wrapped")));
            Words += 1 << end.Bits;
        }

        All = [.. rings.OrderBy(ring => (ring.Step, ring.IsInner))];
        Layout = string.Join(
            ", ",
            rings.Select(ring =>
                Invariant($"the {(ring.IsInner ? "inner sums" : "inputs")} of {nameOf(ring.Step)} from {ring.Start}")
            )
        );
    }

    /// <summary>In the order of the steps. The first takes the module's inputs.</summary>
    public ImmutableArray<SharedRing> All { get; }

    public int Words { get; }

    /// <summary>A phrase that says where each ring is.</summary>
    public string Layout { get; }

    /// <summary>The width of a place in the longest ring.</summary>
    public int PlaceBits => All.Max(ring => ring.Bits);

    /// <summary>The address of a place in the first ring whose flag is set.</summary>
    public Value AddressOf(IReadOnlyList<(Value Flag, SharedRing Ring, Value Place)> cases)
    {
        int bits = Counter.BitsFor(Words);

        // Where all read one place, its low bits need no multiplexer.
        int common = cases.All(each => each.Place == cases[0].Place) ? cases.Min(each => each.Ring.Bits) : 0;
        Value Above(SharedRing ring, Value place)
        {
            var start = new Literal(ValueKind.Unsigned, bits - ring.Bits, ring.Start >> ring.Bits);
            return ring.Bits == common
                ? start
                : Join(start, place.Slice(common, ring.Bits - common, ValueKind.Unsigned));
        }

        Value high = Value.FirstOf(cases.Select(each => (each.Flag, Above(each.Ring, each.Place))));
        return common == 0 ? high : Join(high, cases[0].Place.Resize(common));
    }

    /// <summary>Moves the end of a ring on, by less than its size.</summary>
    public IEnumerable<Statement> Advance(SharedRing ring, Func<Value, Value> distanceLike)
    {
        Value wide = ring.End.Resize(ring.Bits + 1);
        Value next = _module.Wire($"{ring.End.Name}_next", wide + distanceLike(wide));
        return [Set(ring.End, next.Resize(ring.Bits)), Set(ring.HasWrapped, ring.HasWrapped | next.TopBit)];
    }

    private static Value Join(Value high, Value low) =>
        high.Bits == 0 ? low : Value.Join(ValueKind.Unsigned, high, low);

    private static IEnumerable<(int Step, bool IsInner, int Words)> Needs(SharedSchedule schedule)
    {
        foreach ((int index, StepProgram step) in schedule.Steps.Index())
        {
            int inputs = step.History(isInner: false);
            yield return (
                index,
                false,
                index == 0 ? Math.Max(inputs + schedule.Backlog, step.MostAwaited + 1) : inputs
            );
            if (step.HasInnerSums)
            {
                yield return (index, true, step.History(isInner: true));
            }
        }
    }
}
