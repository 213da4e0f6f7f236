namespace FilterGen.FixedPoint.Searching;

/// <summary>A plan that is one change away from another.</summary>
internal sealed record Neighbour(Change Change, Plan Plan);

/// <summary>The kinds of change to a plan. A report lists the best candidate of each kind for each structure.</summary>
internal enum Change
{
    /// <summary>The structure of the filter, or of one section.</summary>
    Structure,

    /// <summary>How products are rounded.</summary>
    Rounding,

    /// <summary>The length of the coefficients, their guard band, or their annealing.</summary>
    Coefficients,

    /// <summary>The step of the output.</summary>
    OutputStep,

    /// <summary>The scale of the states or of the words, or the form of the all-passes.</summary>
    Scaling,

    /// <summary>The order of the sections.</summary>
    Order,

    /// <summary>Another design, which spends the order's surplus differently.</summary>
    Margin,

    /// <summary>Which zeros go with which poles.</summary>
    Pairing,
}
