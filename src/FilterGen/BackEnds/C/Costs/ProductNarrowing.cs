using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>
/// For a processor without a long multiply, spends what is left of the error budget on cheaper forms of its products.
/// The linear filter stays the same, and only the new datapath's own proof accepts it.
/// </summary>
internal sealed class ProductNarrowing(Datapath datapath, DatapathProof proof, ProcessorPrices prices)
{
    /// <summary>Makes products cheaper for as long as the error stays within a budget.</summary>
    /// <param name="budgetLsb">The limit on the error before the output's own rounding.</param>
    /// <returns>Null where nothing can be saved.</returns>
    public Datapath? Within(double budgetLsb)
    {
        RoundingError[] errors = [.. RoundingError.Of(datapath).Where(error => error.Node != datapath.OutputRounding)];
        Dictionary<int, ProductForm[]> forms = FormsOfEachProduct(errors.Select(error => error.Node));
        Dictionary<int, ProductForm> chosen = forms.ToDictionary(product => product.Key, product => product.Value[0]);

        IEnumerable<ErrorRange> otherErrors = errors
            .Where(error => !forms.ContainsKey(error.Node))
            .Select(proof.AtOutput);
        ErrorRange total = otherErrors
            .Concat(chosen.Values.Select(form => form.Error))
            .Aggregate(default(ErrorRange), (sum, error) => sum + error);

        while (BestChange(forms, chosen, total, budgetLsb) is { } change)
        {
            chosen[change.Node] = change.Form;
            total = change.TotalError;
        }

        return chosen.Values.All(form => form.IsExact) ? null : ProductRewriter.Rewrite(datapath, chosen);
    }

    /// <summary>The change that adds the least error for what it saves; null if none fits the budget.</summary>
    private static Change? BestChange(
        Dictionary<int, ProductForm[]> forms,
        Dictionary<int, ProductForm> chosen,
        ErrorRange total,
        double budgetLsb
    )
    {
        IEnumerable<Change> changes =
            from product in forms
            from form in product.Value
            let present = chosen[product.Key]
            where form.Price < present.Price
            let low = total.Min - present.Error.Min + form.Error.Min
            let high = total.Max - present.Error.Max + form.Error.Max
            where Math.Max(-low, high) <= budgetLsb
            let addedError = form.Error.Max - form.Error.Min - present.Error.Max + present.Error.Min
            orderby addedError / (present.Price - form.Price)
            select new Change(product.Key, form, new(low, high));
        return changes.FirstOrDefault();
    }

    /// <summary>The forms of each shift that takes a product limb by limb, and is that product's only user.</summary>
    private Dictionary<int, ProductForm[]> FormsOfEachProduct(IEnumerable<int> shifts)
    {
        ILookup<int, int> users = datapath.Users();
        Dictionary<int, ProductForm[]> forms = [];
        foreach (int shift in shifts)
        {
            if (
                LimbProduct.ForNode(prices, datapath, shift, proof.Ranges) is { } exact
                && datapath.AsFractionalProduct(shift) is (int factor, long constant)
                && users[datapath.Nodes[shift].A].Count() == 1
            )
            {
                int fractionBits = (int)datapath.Nodes[shift].Constant;
                forms.Add(
                    shift,
                    [.. new ProductForms(proof, prices, shift, factor, fractionBits).List(constant, exact)]
                );
            }
        }

        return forms;
    }

    /// <summary>A new form for one product, and the range of the output's error once it is made.</summary>
    private sealed record Change(int Node, ProductForm Form, ErrorRange TotalError);
}
