using System.Diagnostics;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Expressions;

/// <summary>Writes a stage of the graph as assignments: first its values, and then its states.</summary>
internal sealed class StageWriter(Datapath datapath, GraphExpressions expressions)
{
    public StageView Write(Stage stage)
    {
        List<Assignment> values =
        [
            .. datapath
                .ValuesOf(stage)
                .Where(node => !expressions.IsRoundingProduct(node))
                .Select(node => Assign(node, expressions.Define(node))),
        ];
        List<Assignment> states = [];
        HashSet<int> updated = [];
        foreach (int delay in datapath.DelaysOf(stage))
        {
            int source = datapath.Nodes[delay].A;
            Assignment update = Assign(delay, expressions.Use(source));

            // C assigns in turn, so a value that reads an earlier state is taken before that state changes.
            if (updated.Overlaps(NamedNodesIn(source)))
            {
                string temporary = $"{update.Name}_next";
                values.Add(update with { Name = temporary });
                update = update with { Value = temporary, Helpers = [] };
            }

            states.Add(update);
            updated.Add(delay);
        }

        return new(stage.Name, stage.Comment, [.. values], [.. states]);
    }

    /// <summary>The identifier of a value, a state, or the input or output of a stage.</summary>
    public string NameOf(int node) =>
        datapath.Nodes[node].Name ?? throw new UnreachableException("A part of an expression has no name.");

    private Assignment Assign(int node, CExpression value) =>
        new(NameOf(node), expressions.TypeOf(node).Name, value.Code.Text, value.Code.Helpers);

    /// <summary>The named nodes that a use of a node reads. Those without a name are written out in place.</summary>
    private IEnumerable<int> NamedNodesIn(int node) =>
        datapath.Nodes[node].Name is null ? datapath.Nodes[node].Operands.SelectMany(NamedNodesIn) : [node];
}
