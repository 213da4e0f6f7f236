using FilterGen.BackEnds.C.Expressions;
using FilterGen.Emit;

namespace FilterGen.BackEnds.C.Sums;

/// <summary>
/// Writes the statements that compute a <see cref="PhaseSum"/>. In them k counts taps, and j the n outputs of a block.
/// The samples are x, or x0, x1 and so on where there are lanes.
/// </summary>
/// <param name="sum">What to compute.</param>
/// <param name="loops">The shape of the loops.</param>
/// <param name="history">The type of the samples.</param>
/// <param name="hasLanes">Whether the history has several lanes.</param>
/// <param name="writer">Writes the calls.</param>
/// <param name="macro">What the name of each macro starts with.</param>
internal sealed class SumWriter(
    PhaseSum sum,
    SumLoops loops,
    CType history,
    bool hasLanes,
    CWriter writer,
    string macro
)
{
    private bool TakesBlocks => loops.Outputs > 1;

    private string First => TakesBlocks ? "sums[j]" : "sum";

    private string Second => TakesBlocks ? "others[j]" : "other";

    private IEnumerable<string> Variables => sum.IsPair ? [First, Second] : [First];

    /// <summary>The whole computation, with tables of its own.</summary>
    /// <param name="store">Gives the statement that keeps the sum of a phase, after its last shift.</param>
    public IEnumerable<CText> Write(Func<int, CExpression, CText> store)
    {
        string NameOf(int run) => Invariant($"taps{run + 1}");

        IEnumerable<CText> tables = sum
            .Runs.Index()
            .Where(run => run.Item.TableBytes > 0)
            .SelectMany(run => CLines.Table(run.Item.TapType, NameOf(run.Index), run.Item.Taps));
        return [.. tables, .. Write(NameOf, constantTaps: true, store)];
    }

    /// <summary>The computation, with taps that the caller provides.</summary>
    /// <param name="tableOf">The array of a run's taps, by the run's index.</param>
    /// <param name="constantTaps">Whether those are the taps that the runs hold, and so known to the compiler.</param>
    /// <param name="store">Gives the statement that keeps the sum of a phase, after its last shift.</param>
    public IEnumerable<CText> Write(Func<int, string> tableOf, bool constantTaps, Func<int, CExpression, CText> store)
    {
        List<CText> lines = [.. Start()];
        int index = 0;
        foreach ((int number, SumPass pass) in sum.Passes.Index())
        {
            foreach (Run run in pass.Runs)
            {
                lines.AddRange(Loops(run, new(tableOf(index++), constantTaps)));
                lines.AddRange(loops.KeepsSamples ? [$"{macro}_FORGET();"] : []);
            }

            lines.AddRange(sum.IsPair && number == 0 ? Separate() : []);
            lines.AddRange(number < sum.Passes.Length - 1 ? Shift(pass.Shift) : []);
        }

        lines.AddRange(ForEach(sum.Phases.Zip(Variables, (phase, name) => store(phase, new(name, sum.Type)))));
        return lines;
    }

    private static string Offset(int constant, params (int Factor, string Name)[] terms)
    {
        string Term((int Factor, string Name) term) =>
            (term.Factor < 0 ? " - " : " + ")
            + (Math.Abs(term.Factor) == 1 ? term.Name : Invariant($"{Math.Abs(term.Factor)} * {term.Name}"));

        string text = Invariant($"{constant}") + string.Concat(terms.Where(term => term.Factor != 0).Select(Term));
        return text.StartsWith("0 + ", StringComparison.Ordinal) ? text["0 + ".Length..] : text;
    }

    private IEnumerable<CText> ForEach(IEnumerable<CText> body) =>
        TakesBlocks ? CLines.Block($"{macro}_UNROLLED for (size_t j = 0; j < n; j++)", body) : body;

    private IEnumerable<CText> Start()
    {
        string[] starts = [.. Variables.Zip([sum.Start, 0], (name, start) => $"{name} = {CWriter.Literal(start)};")];
        if (!TakesBlocks)
        {
            return starts.Select(start => (CText)$"{sum.Type.Name} {start}");
        }

        string arrays = string.Join(", ", Variables).Replace("[j]", Invariant($"[{loops.Outputs}]"));
        return [$"{sum.Type.Name} {arrays};", .. ForEach(starts.Select(start => (CText)start))];
    }

    private IEnumerable<CText> Separate() =>
        [
            "/* Those are the sum and the difference of the two phases. These are twice each phase. */",
            .. ForEach([
                $"const {sum.Type.Name} difference = {Second};",
                $"{Second} = {First} - difference;",
                $"{First} += difference;",
            ]),
        ];

    private IEnumerable<CText> Shift(int bits) =>
        [
            "/* The upper bits of large taps follow. Dropping bits they cannot change keeps the sum in a word. */",
            .. ForEach(Variables.Select(name => (CText)Invariant($"{name} >>= {bits};"))),
        ];

    private IEnumerable<CText> Loops(Run run, TapSource taps) =>
        loops.Rebases && run.Count > 1
            ? loops.WithinReach(run).SelectMany(each => Rebased(each.Part, taps with { Start = each.Start }))
            : Loop(run, taps, ArrayOf(run.First), ArrayOf(run.Mirror));

    private string ArrayOf(Place place) => hasLanes ? Invariant($"x{place.Lane}") : "x";

    private IEnumerable<CText> Rebased(Run run, TapSource taps)
    {
        IEnumerable<CText> Pointer(string name, Place place) =>
            [Invariant($"const {history.Name} *{name} = &{ArrayOf(place)}[{place.Offset}];"), $"{macro}_PIN({name});"];

        bool hasTwo = loops.NeedsTwoPointers(run);
        Place last = run.Oldest.Last();
        Run moved = run with
        {
            First = run.First.Moved(-run.First.Offset),
            Mirror = run.Mirror.Moved(hasTwo ? -last.Offset : -run.First.Offset),
        };
        return CLines.Block(
            "",
            [
                CText.Of($"{writer.CallHelper("free_registers").Code};"),
                .. Pointer("older", run.First),
                .. hasTwo ? Pointer("newer", last) : [],
                .. Loop(moved, taps, "older", hasTwo ? "newer" : "older"),
            ]
        );
    }

    private IEnumerable<CText> Loop(Run run, TapSource taps, string samples, string mirrors)
    {
        bool isLone = run.Count == 1;
        string At(string array, Place place, int step) =>
            $"{array}[{Offset(place.Offset, (isLone ? 0 : step, "k"), (TakesBlocks ? loops.Stride : 0, "j"))}]";
        IEnumerable<CText> Products(CText tap) =>
            ForEach(Product(run, At(samples, run.First, run.Step), At(mirrors, run.Mirror, -run.Step), tap));

        CText tap = TapOf(run, taps);
        bool isShift = isLone && long.IsPow2(Math.Abs(run.Taps[0]));
        bool sharesTap = TakesBlocks && run.Operand != Operand.Neighbours && !isShift;
        IEnumerable<CText> turn = sharesTap ? [.. Share(tap), .. Products("tap")] : Products(tap);
        if (isLone)
        {
            return sharesTap ? CLines.Block("", turn) : turn;
        }

        string hint = loops.Unrolling switch
        {
            Unrolling.Whole => $"{macro}_UNROLLED ",
            Unrolling.Partial => $"{macro}_PARTLY_UNROLLED ",
            _ => "",
        };
        return CLines.Block(Invariant($"{hint}for (size_t k = 0; k < {run.Count}; k++)"), turn);
    }

    /// <summary>Unless it is hidden, a tap is pinned, or each of its multiplies might become shifts and adds.</summary>
    private IEnumerable<CText> Share(CText tap) =>
        writer.HidesConstants || loops.Unrolling != Unrolling.Whole
            ? [CText.Of($"const int32_t tap = {tap};")]
            : [CText.Of($"int32_t tap = {tap};"), $"{macro}_PIN(tap);"];

    /// <summary>The tap of turn k, or for a dual multiply the address of two.</summary>
    private CText TapOf(Run run, TapSource taps)
    {
        bool isDual = run.Operand == Operand.Neighbours;
        int step = isDual ? 2 : 1;
        string entry = $"{taps.Table}[{Offset(taps.Start, (run.Count == 1 ? 0 : step, "k"))}]";
        if (isDual)
        {
            return $"&{entry}";
        }

        if (taps.IsConstant && run.Count == 1 && taps.Start == 0)
        {
            return writer.Factor(run.Taps[0]);
        }

        return taps.IsConstant && loops.Unrolling == Unrolling.Whole ? writer.Hidden(entry) : entry;
    }

    private IEnumerable<CText> Product(Run run, string sample, string mirror, CText tap)
    {
        string total = run.IsSecond ? Second : First;
        bool isLong = sum.Type == CType.Int64;
        if (run.Operand == Operand.Neighbours)
        {
            CText call = writer.CallHelper(isLong ? "dual_mac64" : "dual_mac", total, $"&{sample}", tap).Code;
            yield return CText.Of($"{total} = {call};");
        }
        else
        {
            // Every operand is widened first, because an int may have only 16 bits.
            string sign = run.Operand == Operand.Sum ? "+" : "-";
            CExpression operand = run.IsFolded
                ? new($"(int32_t){sample} {sign} {mirror}", CType.Int32, Binding.Sum)
                : new(sample, history);
            CText product =
                isLong && loops.MultipliesByHalves
                    ? writer.CallHelper("mul_long", operand.Code, tap).Code
                    : CText.Of($"{operand.WidenedTo(sum.Type).Within(Binding.Atom)} * {tap}");
            yield return CText.Of($"{total} += {product};");
        }

        if (loops.Unrolling != Unrolling.None)
        {
            yield return $"{macro}_PIN{(isLong ? "64" : "")}({total});";
        }

        if (loops.Rebases)
        {
            yield return $"{macro}_FORGET();";
        }
    }

    /// <summary>Where a run's taps are: from an entry of an array on, which the compiler may be able to read.</summary>
    private sealed record TapSource(string Table, bool IsConstant, int Start = 0);
}
