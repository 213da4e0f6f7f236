using FilterGen.Datapaths;
using FilterGen.Design;

namespace FilterGen.Emit;

/// <summary>The samples that a bench sends and expects, and the clocks that it should take.</summary>
internal sealed record BenchVectors(ImmutableArray<int> Inputs, ImmutableArray<int> Outputs, int Clocks);

/// <summary>A stage with its place in the pipeline.</summary>
/// <param name="Logic">What it computes.</param>
/// <param name="Index">The register that it reads.</param>
/// <param name="Outputs">The registers that it writes.</param>
internal sealed record VhdlStageView(StageView Logic, int Index, ImmutableArray<Assignment> Outputs);

/// <summary>What the VHDL templates show.</summary>
internal sealed class VhdlView
{
    private readonly HashSet<string> _helpers = [];

    public VhdlView(string name, FilterDesign design, FixedPointFilter filter, BenchVectors vectors)
    {
        Datapath datapath = filter.Datapath;
        (Name, Entity, SampleBits, Latency) = (name, VhdlNames.Entity(name), datapath.SampleBits, PipelineSimulator.Latency(datapath));
        (Banner, Guarantees, Structure) = (Commentary.Filter(name, design, filter.Design), Commentary.Guarantees(filter), filter.Structure.Description);
        if (datapath.Convolver is { } node)
        {
            Convolution = new(datapath.Nodes[node].Convolution!, datapath.Nodes[node].Name!, filter.Proof.Ranges[node]);
            _helpers.Add("fit");
        }

        Stages = [.. datapath.Stages.Select((_, index) => Lay(filter, index))];
        (InputRows, OutputRows) = (Literals.Rows(vectors.Inputs.Select(sample => (long)sample)), Literals.Rows(vectors.Outputs.Select(sample => (long)sample)));
        (LastSample, Clocks, Lag) = (vectors.Inputs.Length - 1, vectors.Clocks, datapath.Lag);
    }

    public string Name { get; }

    public string Entity { get; }

    public ImmutableArray<string> Banner { get; }

    public ImmutableArray<string> Guarantees { get; }

    public ImmutableArray<string> Structure { get; }

    public int SampleBits { get; }

    public string SampleRange => Invariant($"({SampleBits - 1} downto 0)");

    public int Latency { get; }

    /// <inheritdoc cref="Datapath.Lag"/>
    public int Lag { get; }

    public int LastPlace => Lag - 1;

    public ImmutableArray<VhdlStageView> Stages { get; }

    /// <summary>What the first stage starts with; null for none.</summary>
    public VhdlConvolution? Convolution { get; }

    public bool HasStates => Stages.Any(stage => !stage.Logic.States.IsEmpty);

    public ImmutableArray<string> Helpers => [.. _helpers];

    public ImmutableArray<string> InputRows { get; }

    public ImmutableArray<string> OutputRows { get; }

    public int LastSample { get; }

    public int Clocks { get; }

    private VhdlStageView Lay(FixedPointFilter filter, int index)
    {
        Datapath datapath = filter.Datapath;
        Stage stage = datapath.Stages[index];
        var expressions = new VhdlExpressions(filter, stage, _helpers);
        var logic = new StageView(stage.Name, Commentary.Stage(stage), [.. datapath.ValuesOf(stage).Select(expressions.Value)], [.. datapath.DelaysOf(stage).Select(expressions.NextState)]);
        return new(logic, index, [.. stage.Outputs.Select(node => new Assignment(VhdlExpressions.RegisterOf(datapath.Nodes[node]), VhdlExpressions.TypeOf(filter.Proof.Ranges[node]), datapath.Nodes[node].Name!))]);
    }
}
