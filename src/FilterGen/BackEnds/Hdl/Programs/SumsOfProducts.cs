using System.Diagnostics;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>A graph as sums of products of stored words. Multiplies and shifts fold into the products.</summary>
/// <param name="Terms">For each node that is stored, and for the output, its terms.</param>
/// <param name="PartialSums">The nodes whose values the accumulator passes through.</param>
internal sealed record SumsOfProducts(SortedDictionary<int, List<WordProduct>> Terms, HashSet<int> PartialSums)
{
    /// <summary>Works back from the output, storing each node that a term reads.</summary>
    public static SumsOfProducts Extract(Datapath graph)
    {
        var sums = new SumsOfProducts([], []);
        ILookup<int, int> users = graph.Users();
        var open = new Stack<int>([graph.LinearOutput]);
        while (open.TryPop(out int node))
        {
            if (node == WordProduct.Input || sums.Terms.ContainsKey(node))
            {
                continue;
            }

            List<WordProduct> terms = sums.Expand(graph, users, node);
            sums.Terms[node] = terms;
            foreach (WordProduct term in terms)
            {
                open.Push(term.Source);
            }
        }

        return sums;
    }

    /// <summary>A node as one product. Where its operand cannot be folded into that, the operand is stored.</summary>
    private static WordProduct Fold(Datapath graph, int index)
    {
        Node node = graph.Nodes[index];
        if (index == WordProduct.Input || node.IsSum)
        {
            return new(index, Factor: 1);
        }

        WordProduct inner = Fold(graph, node.A);
        if (node is { Operation: Operation.Multiply, Constant: 1 })
        {
            return inner;
        }

        WordProduct operand = CanFold(node.Operation, inner) ? inner : new(node.A, Factor: 1);
        return node.Operation switch
        {
            Operation.Delay => operand with { Age = 1 },
            Operation.Multiply => operand with { Factor = operand.Factor * node.Constant },
            Operation.ShiftFloor => operand with { Shift = operand.Shift + (int)node.Constant },
            Operation.ShiftNearest => operand with { Shift = (int)node.Constant, RoundsToNearest = true },
            Operation.Input or Operation.Add or Operation.Subtract or Operation.Saturate =>
                throw new UnreachableException($"{node.Operation} is no part of a product."),
        };
    }

    /// <summary>A product has one delay at most, and rounds once, last. Two floors in a row are one floor.</summary>
    private static bool CanFold(Operation outer, WordProduct inner) =>
        outer switch
        {
            Operation.Delay => inner.Age == 0,
            Operation.ShiftFloor => !inner.RoundsToNearest,
            _ => inner.Shift == 0,
        };

    /// <summary>
    /// Returns a node's terms, and records its partial sums. A chain of additions is one sum, so each value that the
    /// accumulator passes through is a node with a proved range.
    /// </summary>
    private List<WordProduct> Expand(Datapath graph, ILookup<int, int> users, int index)
    {
        PartialSums.Add(index);
        Node node = graph.Nodes[index];
        if (!node.IsSum)
        {
            return [Fold(graph, index)];
        }

        PartialSums.Add(node.A);
        bool continuesChain = users[node.A].Count() == 1;
        List<WordProduct> terms = continuesChain ? Expand(graph, users, node.A) : [Fold(graph, node.A)];
        terms.Add(Fold(graph, node.B) with { IsNegated = node.Operation == Operation.Subtract });
        return terms;
    }
}
