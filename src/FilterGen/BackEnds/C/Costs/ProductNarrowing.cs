using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>
/// For a core without a long multiply, spends what is left of the error budget on cheaper products. Each
/// floor(x C / 2^p) may become a sum of shifts of x, a product of C with the top bits of x, or one shift and such a
/// product. The linear filter stays the same, and only the new datapath's own proof accepts it.
/// </summary>
internal sealed class ProductNarrowing(Datapath datapath, DatapathProof proof, ProcessorCosts costs)
{
    private const int MaxDigits = 4;

    // The new errors widen the signals a little.
    private const double Headroom = 1.01;

    /// <param name="budget">For the error before the output's own rounding.</param>
    /// <returns>Null where nothing can be saved.</returns>
    public Datapath? Within(double budget)
    {
        RoundingError[] errors = [.. RoundingError.Of(datapath).Where(error => error.Node != datapath.Rounder)];
        ILookup<int, int> users = datapath.Users();
        Dictionary<int, Recipe[]> menus = errors
            .Select(error => error.Node)
            .Where(node =>
                costs.ByLimbs(datapath, node, proof.Ranges) is not null
                && datapath.Fraction(node) is not null
                && users[datapath.Nodes[node].A].Count() == 1
            )
            .ToDictionary(node => node, Recipes);
        Dictionary<int, Recipe> chosen = menus.ToDictionary(menu => menu.Key, menu => menu.Value[0]);
        (double low, double high) = errors
            .Where(error => !menus.ContainsKey(error.Node))
            .Select(proof.AtOutput)
            .Concat(chosen.Values.Select(recipe => (recipe.Low, recipe.High)))
            .Aggregate((0.0, 0.0), (sum, error) => (sum.Item1 + error.Low, sum.Item2 + error.High));

        // The next change is always the one that adds the least error for what it saves.
        while (true)
        {
            var changes =
                from menu in menus
                from recipe in menu.Value
                let now = chosen[menu.Key]
                let after = (Low: low - now.Low + recipe.Low, High: high - now.High + recipe.High)
                where recipe.Price < now.Price && Math.Max(-after.Low, after.High) <= budget
                orderby (recipe.High - recipe.Low - now.High + now.Low) / (now.Price - recipe.Price)
                select (menu.Key, recipe, after);
            if (changes.FirstOrDefault() is not (var node, { } next, var limits))
            {
                return chosen.Values.All(recipe => recipe.IsExact) ? null : Rewritten(chosen);
            }

            (chosen[node], (low, high)) = (next, limits);
        }
    }

    /// <summary>The present form comes first.</summary>
    private Recipe[] Recipes(int node)
    {
        ((int factor, long constant), int places) = (
            datapath.Fraction(node)!.Value,
            (int)datapath.Nodes[node].Constant
        );
        (int Place, int Sign)[] digits = [.. Dyadic.SignedDigits(constant).OrderByDescending(digit => digit.Place)];
        Term[] shifts = [.. digits.Select(digit => new Term(digit.Sign, places - digit.Place, 1, 0))];
        IEnumerable<Term> Products(long part)
        {
            double peak = (double)System.Numerics.BigInteger.Max(-proof.Ranges[factor].Min, proof.Ranges[factor].Max);
            int least = Math.Clamp(
                (int)Math.Ceiling(Math.Log2(Headroom * peak * Math.Abs(part))) + 1 - costs.RegisterBits,
                0,
                places
            );
            return new[] { least, places }
                .Distinct()
                .Where(before => before < costs.RegisterBits && places - before < costs.RegisterBits)
                .Select(before => new Term(Math.Sign(part), before, Math.Abs(part), places - before));
        }

        Recipe Of(Term[] terms)
        {
            (double low, double high) = proof.AtOutput(
                new(
                    node,
                    -terms.Where(term => term.Sign > 0).Sum(term => term.Loss),
                    terms.Where(term => term.Sign < 0).Sum(term => term.Loss),
                    0
                )
            );
            double price =
                terms.Sum(term =>
                    costs.RightShiftPrice(term.Before)
                    + (term.Constant == 1 ? 0 : costs.NarrowMultiply)
                    + costs.RightShiftPrice(term.After)
                    + costs.Add
                ) - costs.Add;
            return new([.. terms], price, low, high);
        }

        (double least, double most) = proof.AtOutput(new(node, -1, 0, 0));
        return
        [
            new([], costs.ByLimbs(datapath, node, proof.Ranges)!.Price, least, most),
            .. shifts.Length <= MaxDigits && shifts[^1].Before < costs.RegisterBits
                ? [Of(shifts)]
                : Array.Empty<Recipe>(),
            .. Products(constant).Select(term => Of([term])),
            .. digits.Length > 2 && shifts[0].Before < costs.RegisterBits
                ? Products(constant - (1L << digits[0].Place)).Select(term => Of([shifts[0], term]))
                : [],
        ];
    }

    private Datapath Rewritten(Dictionary<int, Recipe> chosen)
    {
        HashSet<int> dropped =
        [
            .. chosen.Where(choice => !choice.Value.IsExact).Select(choice => datapath.Nodes[choice.Key].A),
        ];
        List<Node> nodes = [datapath.Nodes[0]];
        List<Stage> stages = [];
        int[] moved = new int[datapath.Nodes.Length];
        int Append(Node node)
        {
            nodes.Add(node);
            return nodes.Count - 1;
        }

        int Shifted(int node, int bits) => bits == 0 ? node : Append(new(Operation.ShiftFloor, node, Constant: bits));
        int Write(Term term, int factor) =>
            Shifted(
                term.Constant == 1
                    ? Shifted(factor, term.Before)
                    : Append(new(Operation.Multiply, Shifted(factor, term.Before), Constant: term.Constant)),
                term.After
            );
        foreach (Stage stage in datapath.Stages)
        {
            int start = nodes.Count;
            foreach (int index in stage.Nodes.Where(index => !dropped.Contains(index)))
            {
                Node node = datapath.Nodes[index];
                if (chosen.GetValueOrDefault(index) is { IsExact: false, Terms: var terms })
                {
                    int factor = moved[datapath.Nodes[node.A].A];
                    moved[index] = terms[1..]
                        .Aggregate(Write(terms[0], factor), (sum, term) =>
                            Append(new(term.Sign > 0 ? Operation.Add : Operation.Subtract, sum, Write(term, factor)))
                        );
                    nodes[^1] = nodes[^1] with { Name = node.Name };
                }
                else
                {
                    moved[index] = Append(
                        node.Operation == Operation.Delay ? node : node with { A = moved[node.A], B = moved[node.B] }
                    );
                }
            }

            stages.Add(
                stage with
                {
                    Nodes = [.. Enumerable.Range(start, nodes.Count - start)],
                    Inputs = [.. stage.Inputs.Select(node => moved[node])],
                    Outputs = [.. stage.Outputs.Select(node => moved[node])],
                }
            );
        }

        return new(
            datapath.Input,
            [.. nodes.Select(node => node.Operation == Operation.Delay ? node with { A = moved[node.A] } : node)],
            [.. stages],
            datapath.SampleBits
        )
        {
            Rounder = datapath.Rounder is { } rounder ? moved[rounder] : null,
            OutputStep = datapath.OutputStep,
            SlackLsb = datapath.SlackLsb,
        };
    }

    /// <summary>Sign times ((x >> Before) Constant >> After).</summary>
    private readonly record struct Term(int Sign, int Before, long Constant, int After)
    {
        /// <summary>The most that its shifts drop.</summary>
        public double Loss => (Before > 0 ? Math.ScaleB(Constant, -After) : 0) + (After > 0 ? 1 : 0);
    }

    /// <param name="Terms">None for the whole product, limb by limb.</param>
    /// <param name="Price">In the costs' unit.</param>
    /// <param name="Low">The least that its error can add to the output.</param>
    /// <param name="High">The most.</param>
    private sealed record Recipe(ImmutableArray<Term> Terms, double Price, double Low, double High)
    {
        public bool IsExact => Terms.IsEmpty;
    }
}
