using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.Graph;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// Builds a submodule in which some steps share a multiplier, with their histories in one RAM and their taps in a
/// table. It takes inputs while it works. Further multipliers are lanes, each with its own copy of the RAM.
/// </summary>
internal sealed class SharedMultiplier
{
    private const int LeastControlLuts = 80;

    private readonly Place _place;
    private readonly RtlModule _module;
    private readonly ImmutableArray<StepProgram> _steps;
    private readonly int _wordBits;
    private readonly Logic _logic;
    private readonly SharedSchedule _schedule;
    private readonly SharedRings _rings;
    private readonly SharedTables _tables;
    private readonly SharedSequencer _sequencer;
    private readonly Named _sum;

    private SharedMultiplier(Place place, ImmutableArray<StepProgram> steps, int lanes)
    {
        string NameOf(int step) => Invariant($"step{place.First + step + 1}");

        _place = place;
        _module = place.NewModule();
        _steps = steps;
        _wordBits = steps.Max(step => step.WordBits);

        // The depth of the multipliers changes the backlog so little that the rings need not wait to know it.
        var draft = new SharedSchedule(steps, lanes, Depth: 1);
        _rings = new(_module, draft, NameOf);
        _tables = new(_module, draft, _rings.PlaceBits);
        _sequencer = new(_module, draft, _tables, NameOf);
        _logic = BuildLogic();
        _schedule = draft with { Depth = _logic.Steps.Length };
        _sum = _module.Register("sum", ValueKind.Signed, steps.Max(step => step.SumBits));
    }

    /// <summary>With one multiplier, the product of a word that is not live is simply not added.</summary>
    private bool HasLanes => _tables.Lanes.Length > 1;

    public static Submodule Build(Place place, ImmutableArray<StepProgram> steps, int lanes) =>
        new SharedMultiplier(place, steps, lanes).Build();

    /// <summary>
    /// Little more than its multipliers and its accumulator, which a search can count without building it.
    /// </summary>
    public static ModuleEstimate EstimateLeast(Fpga fpga, ImmutableArray<StepProgram> steps, int lanes)
    {
        int wordBits = steps.Max(step => step.WordBits);
        int weightBits = steps.Max(step => step.WeightBits);
        int sumBits = steps.Max(step => step.SumBits);
        int withBlocks = Math.Min(lanes, fpga.Device?.DspBlocks ?? lanes);
        double rows = (lanes - withBlocks) * (wordBits - 1) * (weightBits - 1);
        double luts = LeastControlLuts + (fpga.Prices.AdderBit * (rows + (lanes * (sumBits + wordBits))));
        return new(new(luts, FlipFlops: 0, withBlocks), luts, PeriodNs: 0);
    }

    private RtlSubmodule Build()
    {
        Named summed = _module.Flag("summed", "the sum is whole, and waits to be stored");
        Named done = _module.Flag("done");
        Value delivers = _module.Wire("delivers", _sequencer.Turns[^1] & !_tables.IsInner);
        Value hasRoom = (delivers & !done) | (!delivers & !_sequencer.Taking);
        Value storing = _module.Wire("storing", summed & hasRoom);

        _sequencer.Build(storing);
        Value isLive = BuildMemory(BuildWrites(storing, delivers));
        Value ends = BuildAccumulator(isLive);

        StepProgram last = _steps[^1];
        Value rounded = _sum.ShiftDown(last.Shift).Resize(Place.BitsOf(last.Kernel.Output.Range));
        Named result = _module.Register("result", ValueKind.Signed, _module.OutputBits);
        _module.Process(
            "handshake",
            "An output waits here for its beat, while the next sum goes on.",
            When(storing & delivers, Set(result, _module.Saturate(rounded))),
            Set(summed, ends | (summed & !storing)),
            Set(done, (storing & delivers) | (done & !_module.OutputReady))
        );
        _module.Offer(done, result);

        string multipliers = HasLanes ? Invariant($"{_tables.Lanes.Length} multipliers") : "one multiplier";
        return new(_place, _module, $"{multipliers} for all its products in turn", _schedule.ClocksPerInput);
    }

    private Logic BuildLogic()
    {
        var builder = new LogicBuilder(_place.Goal.LogicOptions with { HasEnables = false });
        (Operand, Operand) FactorsOf(Lane lane)
        {
            Operand word = builder.Port($"word{lane.Suffix}", ValueRange.OfBits(_wordBits));
            if (HasLanes)
            {
                Operand isLive = builder.Port($"is_live{lane.Suffix}", ValueRange.OfBits(1));
                word = builder.Add($"factor{lane.Suffix}", Gate.Copy, word.Range, word, when: isLive);
            }

            return (word, builder.Port(lane.Weight.Name, ValueRange.OfBits(lane.Weight.Bits)));
        }

        Term total = VariableProducts.Sum(builder, _place.Goal.Fpga.Device, [.. _tables.Lanes.Select(FactorsOf)]);
        string size = Invariant($"{_wordBits} by {_tables.Lanes.Max(lane => lane.Weight.Bits)} bits");
        string comment = HasLanes ? $"The multipliers, of up to {size}, and their sum." : $"The multiplier: {size}.";
        builder.EndBlock("multiplier", [comment], [builder.ToNet("whole", total)]);
        return builder.Finish();
    }

    /// <summary>Moves the rings on, and returns what is written to the memory. An input goes ahead of a sum.</summary>
    private (Value Writes, Value Address, Value Word) BuildWrites(Value storing, Value delivers)
    {
        SharedRing first = _rings.All[0];
        Value taking = _sequencer.Taking;
        Named written = _module.Count("written", 1 << first.Bits, "the place of the next input");
        List<(Value Flag, SharedRing Ring, Value Place)> places = [(taking, first, written)];
        List<(Value, Value)> words = [(taking, Place.SampleOf(_module).ShiftUp(_steps[0].GuardBits, _wordBits))];
        List<Statement> moves =
        [
            When(taking, Set(written, written + 1)),
            When(
                storing & _sequencer.Turns[0],
                _rings.Advance(first, end => _sequencer.Awaited(0, inputs => end.Like(inputs)))
            ),
        ];
        foreach (SharedRing ring in _rings.All[1..])
        {
            StepProgram reader = _steps[ring.Step];
            (Value isFor, Value word) = ring.IsInner
                ? (_sequencer.Turns[ring.Step] & _tables.IsInner, _sum.ShiftDown(reader.InnerShift).Resize(_wordBits))
                : (
                    _sequencer.Turns[ring.Step - 1] & !_tables.IsInner,
                    _sum.ShiftDown(_steps[ring.Step - 1].Shift).ShiftUp(reader.GuardBits, _wordBits)
                );
            places.Add((isFor, ring, ring.End));
            words.Add((isFor, word));
            moves.Add(When(storing & isFor, _rings.Advance(ring, end => end.Like(1))));
        }

        _module.Process("rings", "The rings move on.", moves);
        return (
            _module.Wire("writing", taking | (storing & !delivers)),
            _module.Wire("write_address", _rings.AddressOf(places)),
            _module.Wire("write_word", Value.FirstOf(words))
        );
    }

    /// <summary>Returns whether the product of the row that is read is to be added.</summary>
    private Value BuildMemory((Value Writes, Value Address, Value Word) write)
    {
        Value adds = _sequencer.Reading;
        foreach (Lane lane in _tables.Lanes)
        {
            (Value address, Value isLive) = Locate(lane);
            Memory words = _module.Ram(
                $"words{lane.Suffix}",
                $"Rings of words: {_rings.Layout}.",
                _wordBits,
                _rings.Words
            );
            List<Statement> reads = [new MemoryRead(_module.ReadPort($"word{lane.Suffix}", words), words, address)];
            if (HasLanes)
            {
                Named flag = _module.Register($"is_live{lane.Suffix}", ValueKind.Signed, 1);
                reads.Add(Set(flag, Value.Join(ValueKind.Signed, isLive)));
            }
            else
            {
                adds &= isLive;
            }

            _module.Process(
                $"memory{lane.Suffix}",
                "A RAM has no reset. Until a ring wraps, a word before its start is not live, and counts as 0.",
                When(write.Writes, new MemoryWrite(words, write.Address, write.Word)),
                When(_sequencer.Reading, reads)
            );
        }

        return adds;
    }

    /// <summary>
    /// The place of a word is its ring's end less 1 and its age. That borrows where it lies before the start.
    /// </summary>
    private (Value Address, Value IsLive) Locate(Lane lane)
    {
        Value Reads(SharedRing ring) =>
            _sequencer.Turns[ring.Step]
            & (
                ring.IsInner ? lane.ReadsInner
                : _steps[ring.Step].HasInnerSums ? !lane.ReadsInner
                : Value.True
            );

        int bits = _rings.PlaceBits + 1;
        Value end = Value.FirstOf(_rings.All.Select(ring => (Reads(ring), ring.End.Resize(bits))));
        Value place = _module.Wire($"place{lane.Suffix}", end + lane.Offset.Resize(bits));
        Value hasWrapped = Value.AnyOf(_rings.All.Select(ring => Reads(ring) & ring.HasWrapped));
        Value address = _rings.AddressOf([.. _rings.All.Select(ring => (Reads(ring), ring, place))]);
        return (
            _module.Wire($"read_address{lane.Suffix}", address),
            _module.Wire($"live{lane.Suffix}", place.TopBit | hasWrapped)
        );
    }

    /// <summary>Returns whether the last product of a sum is added at this edge.</summary>
    private Value BuildAccumulator(Value isLive)
    {
        Value Delayed(string name, string comment, Value flag, int clocks) =>
            _module.DelayFlag(name, comment, flag, clocks, moves: Value.True)[^1];

        int depth = _logic.Steps.Length + 1;
        Value clears = Delayed("opened", "Whether the first row of a sum is read.", _sequencer.Opening, 1);
        Value adds = Delayed("adds", "Which steps of the multiplier hold a product to add.", isLive, depth);
        Value ends = Delayed(
            "ends",
            "Which of them hold the last of a sum.",
            _sequencer.Reading & _tables.IsLast,
            depth
        );
        Named product = _module.Compute(_logic, _logic.Steps.Select(_ => Value.True));
        _module.Process(
            "accumulator",
            "An output's sum starts at half of its LSB, which rounds it. A sum is only as wide as its end needs.",
            When(clears, Set(_sum, Half(clears))).Otherwise(When(adds, Set(_sum, _sum + product.Resize(_sum.Bits))))
        );
        return ends;
    }

    /// <summary>
    /// GHDL's synthesis spoils a literal of over 32 bits unless it is zero, so each set bit is a flag.
    /// </summary>
    private Value Half(Value clears)
    {
        List<Value> parts = [];
        int below = _sum.Bits;
        void AddZerosDownTo(int bit) =>
            parts.AddRange(below > bit ? [new Literal(ValueKind.Signed, below - bit, 0)] : []);

        IEnumerable<IGrouping<int, Value>> turnsByShift = _steps
            .Zip(_sequencer.Turns)
            .GroupBy(each => each.First.Shift, each => each.Second)
            .Where(group => group.Key > 0);
        foreach (IGrouping<int, Value> turns in turnsByShift.OrderByDescending(group => group.Key))
        {
            AddZerosDownTo(turns.Key);
            Value isSet = Value.AnyOf(turns) & !_tables.IsInner;
            parts.Add(isSet == Value.True ? clears : isSet);
            below = turns.Key - 1;
        }

        AddZerosDownTo(0);
        return parts is [var zero] ? zero : Value.Join(ValueKind.Signed, [.. parts]);
    }
}
