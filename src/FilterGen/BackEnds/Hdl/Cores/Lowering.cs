using System.Diagnostics;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Turns a datapath into logic that takes a sample a clock and gives the same bits. Shifts become wiring and signs go
/// into the adders. Each net is as wide as the proof of its node, or as the exact multiple of one that it holds.
/// </summary>
internal sealed class Lowering
{
    private readonly Datapath _datapath;
    private readonly ImmutableArray<ValueRange> _ranges;
    private readonly HardwareCosts _costs;
    private readonly bool _folds;
    private readonly LogicBuilder _builder;
    private readonly Multipliers _multipliers;
    private readonly Term[] _terms;
    private readonly string[] _names;
    private readonly HashSet<(int Source, long Odd)> _inBlocks;

    private Lowering(Datapath datapath, ImmutableArray<ValueRange> ranges, HardwareCosts costs, bool folds)
    {
        (_datapath, _ranges, _costs, _terms, _names) = (
            datapath,
            ranges,
            costs,
            new Term[datapath.Nodes.Length],
            datapath.PartNames()
        );
        (_builder, _folds) = (new(costs), folds);
        (_multipliers, _inBlocks) = (new(_builder, costs.Device), ShareOutBlocks());
    }

    /// <summary>One way; for a convolution in adders alone, both.</summary>
    public static IEnumerable<Logic> Of(Datapath datapath, ImmutableArray<ValueRange> ranges, HardwareCosts costs) =>
        Enumerable
            .Range(0, datapath.Convolver is not null && costs.UsesOnlyAdders ? 2 : 1)
            .Select(way => new Lowering(datapath, ranges, costs, folds: way == 1).Run());

    private static IEnumerable<(int Source, long Odd)> ProductsOf(IEnumerable<Node> nodes) =>
        (
            from node in nodes
            from constant in node.Operation == Operation.Multiply ? [node.Constant] : node.Convolution?.Distinct ?? []
            where constant != 0 && Dyadic.OddPart(constant) > 1
            select (node.A, Dyadic.OddPart(constant))
        ).Distinct();

    /// <summary>
    /// The DSP blocks go to the products that would take most adders, and to none that needs more adders to join its
    /// blocks.
    /// </summary>
    private HashSet<(int, long)> ShareOutBlocks()
    {
        if (_costs.UsesOnlyAdders || _costs.Device is not { } device)
        {
            return _costs.UsesOnlyAdders ? [] : [.. ProductsOf(_datapath.Nodes)];
        }

        int left = device.DspBlocks;
        HashSet<(int, long)> chosen = [];
        foreach (
            (int source, long odd) in ProductsOf(_datapath.Nodes)
                .OrderByDescending(product => Dyadic.CsdWeight(product.Odd))
        )
        {
            int blocks = Multipliers.Blocks(device, _ranges[source].Bits, new ValueRange(odd, odd).Bits);
            left -= blocks <= Math.Min(left, Dyadic.CsdWeight(odd)) && chosen.Add((source, odd)) ? blocks : 0;
        }

        return chosen;
    }

    private Logic Run()
    {
        _terms[0] = new(new(_builder.Port("sample_q", _ranges[0])));
        foreach (Stage stage in _datapath.Stages)
        {
            ILookup<int, long> constants = ProductsOf(stage.Nodes.Select(node => _datapath.Nodes[node]))
                .ToLookup(product => product.Source, product => product.Odd);
            Dictionary<int, Dictionary<long, Term>> multiples = [];
            foreach (int node in stage.Nodes)
            {
                _terms[node] = Lower(node, source =>
                    multiples.GetValueOrDefault(source) ?? (multiples[source] = Multiples(source, constants[source]))
                );
            }

            foreach (int delay in _datapath.DelaysOf(stage))
            {
                _terms[delay].Operand.Net.A = _builder.Signed(
                    $"{_names[delay]}_next",
                    _terms[_datapath.Nodes[delay].A]
                );
            }

            _builder.EndBlock(stage.Name, stage.Comment, stage.Outputs.Select(node => _terms[node].Operand.Net));
        }

        return _builder.Finish();
    }

    private Term Lower(int index, Func<int, Dictionary<long, Term>> multiplesOf)
    {
        (Node node, string name, ValueRange range) = (_datapath.Nodes[index], _names[index], _ranges[index]);
        (Term a, int count) = (_terms[node.A], (int)node.Constant);
        Operand Value() => _builder.Signed($"{_names[node.A]}_minus", a);
        return node.Operation switch
        {
            Operation.Delay => new(_builder.State(name, range)),
            Operation.Multiply => (
                Dyadic.OddPart(node.Constant) is > 1 and var odd ? multiplesOf(node.A)[odd] : a
            ).TimesRestOf(node.Constant),
            Operation.Convolve when _costs is { Device: null, UsesOnlyAdders: false } => new(
                _builder.Convolve(name, range, a.Operand, node.Convolution!)
            ),
            Operation.Convolve => new TapLowering(_builder, name, node.Convolution!, a.Operand) is var taps && _folds
                ? taps.Folded()
                : taps.Transposed(multiplesOf(node.A)),
            Operation.Add => _builder.Sum(name, a, _terms[node.B], range),
            Operation.Subtract => _builder.Sum(name, a, -_terms[node.B], range),
            Operation.Saturate when a.Range.Bits > count => new(
                _builder.Add(name, Gate.Saturate, ValueRange.OfBits(count), new(_builder.Whole("unsaturated", a)))
            ),
            Operation.Saturate => new(_builder.Add(name, Gate.Copy, ValueRange.OfBits(count), Value())),
            Operation.ShiftFloor or Operation.ShiftNearest when count <= a.Operand.Up => a << -count,
            Operation.ShiftFloor => new(Value().Scaled(-count)),
            Operation.ShiftNearest => new(
                _builder.Add(index == _datapath.Rounder ? "rounded" : name, Gate.Round, range, Value().Scaled(-count))
            ),
            Operation.Input => throw new UnreachableException("The input is a port, and belongs to no stage."),
        };
    }

    /// <summary>By each odd constant.</summary>
    private Dictionary<long, Term> Multiples(int source, IEnumerable<long> constants)
    {
        (Term x, string name) = (_terms[source], _names[source]);
        Operand bare = x.Operand with { Up = 0 };
        Dictionary<long, Term> multiples = _multipliers.ShiftsAndAdds(
            name,
            bare,
            constants.Where(odd => !_inBlocks.Contains((source, odd)))
        );
        foreach (long odd in constants.Where(odd => _inBlocks.Contains((source, odd))))
        {
            multiples[odd] = _multipliers.Constant(Invariant($"{name}_times{odd}"), bare, odd);
        }

        return multiples.ToDictionary(
            multiple => multiple.Key,
            multiple => (x.IsNegated ? -multiple.Value : multiple.Value) << x.Operand.Up
        );
    }
}
