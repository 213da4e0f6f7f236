namespace FilterGen.Numerics.Series;

/// <summary>
/// A step in the formula of a power series with real weights. The formula is a graph, in which a node may be used many
/// times, and it is only ever evaluated at points.
/// </summary>
internal sealed class SeriesNode
{
    private readonly Evaluator _evaluate;
    private readonly SeriesNode[] _operands;
    private readonly Func<double> _findRadius;

    // NaN until it is found. A nullable is not written atomically, and threads may share a node.
    private double _radius = double.NaN;

    /// <param name="evaluate">Gives the node's value.</param>
    /// <param name="operands">At most two nodes.</param>
    /// <param name="findRadius">Gives the node's radius, where that is not the least of its operands'.</param>
    private SeriesNode(Evaluator evaluate, SeriesNode[] operands, Func<double>? findRadius = null)
    {
        _evaluate = evaluate;
        _operands = operands;
        _findRadius = findRadius ?? (() => operands.Min(operand => operand.FindRadius()));
    }

    /// <summary>Gives a node's value at a point from those of its operands, and ignores any that it lacks.</summary>
    private delegate Jet Evaluator(DelayPoint point, Jet first, Jet second);

    /// <summary>The series as a product of roots, or null if it is anything more.</summary>
    public RootPowers? Product { get; private init; }

    /// <summary>The first weight, which is the value at z = 0.</summary>
    public Jet First => Compile()(new DelayPoint(double.NegativeInfinity, 0));

    public static SeriesNode Of(RootPowers product) =>
        new((point, _, _) => product.At(point), [], () => product.Radius) { Product = product };

    /// <summary>
    /// The distance from z = 0 to the nearest singularity. Poles beyond the unit circle are not looked for.
    /// </summary>
    public double FindRadius() => double.IsNaN(_radius) ? FindRadii() : _radius;

    /// <summary>A function that is known to have no singularity inside the unit circle.</summary>
    public static SeriesNode Analytic(Func<DelayPoint, Jet> function) =>
        new((point, _, _) => function(point), [], () => 1);

    public SeriesNode Plus(SeriesNode other) => new((_, a, b) => a + b, [this, other]);

    public SeriesNode Times(SeriesNode other)
    {
        if (Product is { } left && other.Product is { } right)
        {
            return Of(left * right);
        }

        return new((_, a, b) => a * b, [this, other]);
    }

    /// <summary>The reciprocal series. The first weight must not be zero.</summary>
    public SeriesNode Inverse()
    {
        if (Product is { } product)
        {
            return Of(product.Inverse());
        }

        return new((_, a, _) => 1 / a, [this], findRadius: () => NearestZero.Of(Compile(), FindRadius()));
    }

    /// <summary>A function of this series.</summary>
    /// <param name="function">It must have no singularities.</param>
    /// <param name="isEven">
    /// An even function sees only the square of its argument, in which half powers are whole.
    /// </param>
    public SeriesNode Apply(Func<Jet, Jet> function, bool isEven = false)
    {
        Func<double>? findRadius = null;
        if (isEven && Product is { } product)
        {
            findRadius = () => (product * product).Radius;
        }

        return new((_, a, _) => function(a), [this], findRadius);
    }

    /// <summary>Makes a function, for use by one thread, that evaluates each node once.</summary>
    public Func<DelayPoint, Jet> Compile()
    {
        List<SeriesNode> nodes = InOrder();
        Dictionary<SeriesNode, int> slots = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        int SlotOf(SeriesNode node, int operand) =>
            operand < node._operands.Length ? slots[node._operands[operand]] : 0;
        (Evaluator Evaluate, int First, int Second)[] steps =
        [
            .. nodes.Select(node => (node._evaluate, SlotOf(node, 0), SlotOf(node, 1))),
        ];

        var values = new Jet[steps.Length];
        return point =>
        {
            for (int i = 0; i < steps.Length; i++)
            {
                values[i] = steps[i].Evaluate(point, values[steps[i].First], values[steps[i].Second]);
            }

            return values[^1];
        };
    }

    /// <summary>Finds and keeps the radius of every node of the formula, and returns this one's.</summary>
    private double FindRadii()
    {
        // Operands go first, so that a long chain of them does not recurse. This node is the last.
        double radius = double.NaN;
        foreach (SeriesNode node in InOrder())
        {
            if (double.IsNaN(node._radius))
            {
                node._radius = node._findRadius();
            }

            radius = node._radius;
        }

        return radius;
    }

    /// <summary>Every node once, each after its operands.</summary>
    private List<SeriesNode> InOrder()
    {
        List<SeriesNode> ordered = [];
        HashSet<SeriesNode> done = [];
        var waiting = new Stack<SeriesNode>([this]);
        while (waiting.TryPeek(out SeriesNode? node))
        {
            if (Array.Find(node._operands, operand => !done.Contains(operand)) is { } next)
            {
                waiting.Push(next);
            }
            else
            {
                waiting.Pop();
                done.Add(node);
                ordered.Add(node);
            }
        }

        return ordered;
    }
}
