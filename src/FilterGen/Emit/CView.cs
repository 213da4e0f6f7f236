using FilterGen.Datapaths;
using FilterGen.Design;
using FilterGen.Targets;

namespace FilterGen.Emit;

/// <summary>What the C templates show.</summary>
internal sealed class CView
{
    public CView(string name, FilterDesign design, FixedPointFilter filter, Target target)
    {
        Datapath datapath = filter.Datapath;
        var expressions = new CExpressions(name, filter);
        (Name, Macro, TargetDescription, SampleBits) = (name, name.ToUpperInvariant(), target.Description, datapath.SampleBits);
        (Banner, Guarantees, Structure) = (Commentary.Filter(name, design, filter.Design), Commentary.Guarantees(filter), filter.Structure.Description);
        (SampleMin, SampleMax) = (CExpressions.Literal((long)datapath.SampleRange.Min), CExpressions.Literal((long)datapath.SampleRange.Max));

        // The proofs assume the sample width, which the C type does not enforce unless it is the same.
        Input = ClipsInput ? expressions.Clip(new Expression("in[i]", 32)).Text : "in[i]";
        Lag = datapath.Lag;
        Stages = [.. datapath.Stages.Select(stage => Lay(datapath, stage, expressions))];
        Convolution = datapath.Convolver is { } node ? new(datapath.Nodes[node].Convolution!, datapath.Nodes[node].Name!, expressions.BitsOf(node), SampleBits) : null;
        States = [.. Stages.SelectMany(stage => stage.States)];
        Helpers = [.. expressions.Helpers.Keys];
        ClipType = Invariant($"int{expressions.Helpers.GetValueOrDefault("clip")}_t");
        Intrinsics = target.Intrinsics is { } template && (Helpers.Contains("mul") || Helpers.Contains("mac") || ClipsWord) ? Templates.Render(template, this) : null;
    }

    public string Name { get; }

    public string Macro { get; }

    public string TargetDescription { get; }

    public ImmutableArray<string> Banner { get; }

    public ImmutableArray<string> Guarantees { get; }

    public ImmutableArray<string> Structure { get; }

    public int SampleBits { get; }

    public string SampleType => SampleBits > 16 ? "int32_t" : "int16_t";

    public string SampleMin { get; }

    public string SampleMax { get; }

    public bool ClipsInput => SampleBits is not (16 or 32);

    public string Input { get; }

    /// <inheritdoc cref="Datapath.Lag"/>
    public int Lag { get; }

    public int LastPlace => Lag - 1;

    /// <summary>False for a plain gain.</summary>
    public bool Remembers => Lag > 0 || Convolution is not null || !States.IsEmpty;

    public ImmutableArray<StageView> Stages { get; }

    /// <summary>What the first stage starts with; null for none.</summary>
    public CConvolution? Convolution { get; }

    /// <summary>In the order of <see cref="Datapath.Delays"/>.</summary>
    public ImmutableArray<Assignment> States { get; }

    public ImmutableArray<string> Helpers { get; }

    public string ClipType { get; }

    /// <summary>Whether what is clipped fits one word, for which a core may have an instruction.</summary>
    public bool ClipsWord => ClipType == "int32_t";

    /// <summary>The core's own helpers, from their opening #if; null for portable C alone.</summary>
    public string? Intrinsics { get; }

    private static StageView Lay(Datapath datapath, Stage stage, CExpressions expressions)
    {
        List<Assignment> values = [.. datapath.ValuesOf(stage).Select(i => new Assignment(datapath.Nodes[i].Name!, expressions.TypeOf(i), expressions.Define(i).Text))];
        List<Assignment> states = [];
        foreach (int delay in datapath.DelaysOf(stage))
        {
            Node node = datapath.Nodes[delay];
            var update = new Assignment(node.Name!, expressions.TypeOf(delay), expressions.Use(node.A).Text);

            // C assigns in turn, so a value that reads an earlier state is taken before that state changes.
            if (states.Exists(earlier => update.Value.Split([' ', '(', ')', ',', '-']).Contains(earlier.Name)))
            {
                values.Add(update with { Name = $"{update.Name}_next" });
                update = update with { Value = values[^1].Name };
            }

            states.Add(update);
        }

        return new StageView(stage.Name, Commentary.Stage(stage), [.. values], [.. states]);
    }
}
