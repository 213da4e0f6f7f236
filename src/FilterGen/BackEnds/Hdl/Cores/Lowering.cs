using System.Diagnostics;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Turns a datapath into logic that takes a sample a clock and gives the same bits. Shifts become wiring and signs go
/// into the adders. Each net is as wide as the proof of its node, or as the exact multiple of one that it holds.
/// </summary>
internal sealed class Lowering
{
    // Stands for the convolution's input, where a product's source is otherwise a node of the graph.
    private const int ConvolvedInput = -1;

    private readonly ConvolutionKernel? _convolution;
    private readonly Datapath _datapath;
    private readonly ImmutableArray<ValueRange> _ranges;
    private readonly HardwareCosts _costs;
    private readonly bool _folds;
    private readonly LogicBuilder _builder;
    private readonly Multipliers _multipliers;
    private readonly Term[] _terms;
    private readonly string[] _names;
    private readonly HashSet<(int Source, long Odd)> _inBlocks;

    private Lowering(KernelChain chain, HardwareCosts costs, bool folds)
    {
        _convolution = chain.Front.OfType<ConvolutionKernel>().SingleOrDefault();
        _datapath = chain.Graph.Datapath;
        _ranges = chain.Graph.Proof.Ranges;
        _costs = costs;
        _terms = new Term[_datapath.Nodes.Length];
        _names = _datapath.PartNames();
        _builder = new(costs);
        _folds = folds;
        _multipliers = new(_builder, costs.Device);
        _inBlocks = ShareOutBlocks();
    }

    private IEnumerable<long> OddTaps =>
        (_convolution?.Sum.Distinct ?? [])
            .Where(tap => tap != 0)
            .Select(Dyadic.OddPart)
            .Where(odd => odd > 1)
            .Distinct();

    private IEnumerable<(int Source, long Odd)> AllProducts =>
        OddTaps.Select(odd => (ConvolvedInput, odd)).Concat(ProductsOf(_datapath.Nodes));

    /// <summary>One way; for a convolution in adders alone, both.</summary>
    public static IEnumerable<Logic> Of(KernelChain chain, HardwareCosts costs) =>
        Enumerable
            .Range(0, chain.Front.OfType<ConvolutionKernel>().Any() && costs.UsesOnlyAdders ? 2 : 1)
            .Select(way => new Lowering(chain, costs, folds: way == 1).Run());

    private static IEnumerable<(int Source, long Odd)> ProductsOf(IEnumerable<Node> nodes) =>
        nodes
            .Where(node =>
                node is { Operation: Operation.Multiply, Constant: not 0 } && Dyadic.OddPart(node.Constant) > 1
            )
            .Select(node => (node.A, Dyadic.OddPart(node.Constant)))
            .Distinct();

    /// <summary>
    /// The DSP blocks go to the products that would take most adders, and to none that needs more adders to join its
    /// blocks.
    /// </summary>
    private HashSet<(int, long)> ShareOutBlocks()
    {
        if (_costs.UsesOnlyAdders || _costs.Device is not { } device)
        {
            return _costs.UsesOnlyAdders ? [] : [.. AllProducts];
        }

        int left = device.DspBlocks;
        HashSet<(int, long)> chosen = [];
        foreach ((int source, long odd) in AllProducts.OrderByDescending(product => Dyadic.CsdWeight(product.Odd)))
        {
            int blocks = Multipliers.Blocks(
                device,
                (source == ConvolvedInput ? _datapath.SampleRange : _ranges[source]).Bits,
                new ValueRange(odd, odd).Bits
            );
            left -= blocks <= Math.Min(left, Dyadic.CsdWeight(odd)) && chosen.Add((source, odd)) ? blocks : 0;
        }

        return chosen;
    }

    private Logic Run()
    {
        var sample = new Term(new(_builder.Port("sample_q", _datapath.SampleRange)));
        _terms[0] = _convolution is null ? sample : Convolve(_convolution, sample);
        foreach (Stage stage in _datapath.Stages)
        {
            ILookup<int, long> constants = ProductsOf(stage.Nodes.Select(node => _datapath.Nodes[node]))
                .ToLookup(product => product.Source, product => product.Odd);
            Dictionary<int, Dictionary<long, Term>> multiples = [];
            foreach (int node in stage.Nodes)
            {
                _terms[node] = Lower(node, source =>
                    multiples.GetValueOrDefault(source)
                    ?? (multiples[source] = Multiples(source, _terms[source], _names[source], constants[source]))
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

    private Term Convolve(ConvolutionKernel kernel, Term sample)
    {
        var taps = new TapLowering(_builder, kernel.Output.Name, kernel.Sum, sample.Operand);
        Term sum =
            _costs is { Device: null, UsesOnlyAdders: false }
                ? new(_builder.Convolve(kernel.Output.Name, kernel.Output.Range, sample.Operand, kernel.Sum))
            : _folds ? taps.Folded()
            : taps.Transposed(Multiples(ConvolvedInput, sample, kernel.Input.Name, OddTaps));
        _builder.EndBlock("convolution", [kernel.Caption], [sum.Operand.Net]);
        return sum;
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
    private Dictionary<long, Term> Multiples(int source, Term x, string name, IEnumerable<long> constants)
    {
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
