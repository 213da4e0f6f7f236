namespace FilterGen.Numerics.Series;

/// <summary>
/// A step in the formula of a power series with real weights. The formula is a graph, in which a node may be used many
/// times, and it is only ever evaluated at points.
/// </summary>
internal sealed class SeriesNode
{
    private readonly Func<DelayPoint, Jet, Jet, Jet> _evaluate;
    private readonly SeriesNode[] _operands;
    private readonly Func<double> _findRadius;
    private double? _radius;

    private SeriesNode(
        Func<DelayPoint, Jet, Jet, Jet> evaluate,
        SeriesNode[] operands,
        Func<double>? findRadius = null
    ) =>
        (_evaluate, _operands, _findRadius) = (
            evaluate,
            operands,
            findRadius ?? (() => operands.Min(operand => operand.Radius))
        );

    /// <summary>Not null where the series is nothing but a product of roots.</summary>
    public RootPowers? Product { get; private init; }

    /// <summary>No singularity lies nearer to z = 0. Poles beyond the unit circle are not looked for.</summary>
    public double Radius
    {
        get
        {
            // Operands first, so that a long chain of them does not recurse.
            foreach (SeriesNode node in _radius is null ? InOrder() : [])
            {
                node._radius ??= node._findRadius();
            }

            return _radius!.Value;
        }
    }

    /// <summary>The first weight, which is the value at z = 0.</summary>
    public Jet First => Compile()(new DelayPoint(double.NegativeInfinity, 0));

    public static SeriesNode Of(RootPowers product) =>
        new((point, _, _) => product.At(point), [], () => product.Radius) { Product = product };

    /// <summary>A function that is known to have no singularity inside the unit circle.</summary>
    public static SeriesNode Analytic(Func<DelayPoint, Jet> function) =>
        new((point, _, _) => function(point), [], () => 1);

    public SeriesNode Plus(SeriesNode other) => new((_, a, b) => a + b, [this, other]);

    public SeriesNode Times(SeriesNode other) =>
        (Product, other.Product) is ({ } left, { } right) ? Of(left * right) : new((_, a, b) => a * b, [this, other]);

    /// <summary>The first weight must not be zero.</summary>
    public SeriesNode Inverse() =>
        Product is { } product
            ? Of(product.Inverse())
            : new((_, a, _) => 1 / a, [this], () => NearestZero.Of(Compile(), Radius));

    /// <param name="function">One without singularities.</param>
    /// <param name="isEven">
    /// An even function sees only the square of its argument, in which half powers are whole.
    /// </param>
    public SeriesNode Through(Func<Jet, Jet> function, bool isEven = false) =>
        new(
            (_, a, _) => function(a),
            [this],
            isEven && Product is { } product ? () => (product * product).Radius : null
        );

    /// <summary>An evaluator, for one thread, that visits each node once.</summary>
    public Func<DelayPoint, Jet> Compile()
    {
        List<SeriesNode> nodes = InOrder();
        Dictionary<SeriesNode, int> places = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var steps = nodes
            .Select(node =>
                (
                    Evaluate: node._evaluate,
                    A: node._operands is [var a, ..] ? places[a] : 0,
                    B: node._operands is [_, var b] ? places[b] : 0
                )
            )
            .ToArray();
        var values = new Jet[steps.Length];
        return point =>
        {
            for (int i = 0; i < steps.Length; i++)
            {
                values[i] = steps[i].Evaluate(point, values[steps[i].A], values[steps[i].B]);
            }

            return values[^1];
        };
    }

    /// <summary>Every node once, each after its operands.</summary>
    private List<SeriesNode> InOrder()
    {
        List<SeriesNode> ordered = [];
        HashSet<SeriesNode> done = [];
        for (Stack<SeriesNode> waiting = new([this]); waiting.TryPeek(out SeriesNode? node); )
        {
            if (Array.Find(node._operands, operand => !done.Contains(operand)) is { } next)
            {
                waiting.Push(next);
            }
            else
            {
                done.Add(waiting.Pop());
                ordered.Add(node);
            }
        }

        return ordered;
    }
}
