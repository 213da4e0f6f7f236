using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>Chooses a network's coefficients. Each result is null where none keeps the limits.</summary>
internal sealed class CoefficientSearch(Network network, DigitalDesign design, GainLimits limits, CostModel costs)
{
    // A coefficient this near a simple one is that one but for the rounding of doubles.
    private const double SameValue = 1e-9;

    private const double SameMargin = 1e-10;

    private const double WorkOfAWalk = 1e8;

    // How much of the first margin each pass must leave. Small steps share it among the coefficients.
    private static readonly ImmutableArray<double> Passes = [0.95, 0.85, 0.7, 0.55, 0.4, 0.25, 0.12, 0, 0];

    private static readonly ImmutableArray<int> LongPlaces = [40, 48, Dyadic.MaxPlaces];

    private readonly NetworkResponse _response = new(network, limits);
    private readonly ImmutableArray<ImmutableArray<double>> _ideal =
    [
        .. network.Parts.Select(part => part.Layout.Ideal),
    ];

    public double Work => _response.Work;

    /// <summary>
    /// The design's own values, to as many places as a processor has for nothing; more only where it must.
    /// </summary>
    /// <param name="unnoticed">A term that changes the gain by less than this share is left out.</param>
    public RoundedNetwork? Full(double unnoticed)
    {
        Trial? trial = FullLength();
        for (int part = 0; trial is not null && part < _ideal.Length; part++)
        {
            if (network.Parts[part].Layout.Dispensable?.Effect <= unnoticed)
            {
                _response.Focus(part);
                trial = DropNegligibleTerm(trial, part, 1);
                _response.Set(part, network.Parts[part].Linear(trial.Coefficients[part]).Nearest);
            }
        }

        return trial is null ? null : WithGain(trial, isShort: false);
    }

    /// <summary>The cheapest values that the search finds.</summary>
    public RoundedNetwork? Short()
    {
        // The fewest places that work are often a lucky rounding, which the long values would never reach.
        Trial?[] starts =
        [
            FullLength(),
            costs.CostGrowsWithCoefficientBits
                ? Enumerable
                    .Range(1, Dyadic.MaxPlaces)
                    .Select(places => Rounded(_ => places))
                    .FirstOrDefault(trial => trial is not null)
                : null,
        ];
        return starts
            .OfType<Trial>()
            .Select(start => WithGain(Shorten(start), isShort: true))
            .MinBy(rounded => rounded.Coefficients.Sum(values => values.Sum(costs.Weight)) + GainWeight(rounded.Gain));
    }

    /// <summary>The same after a walk from those values, which takes far longer.</summary>
    /// <param name="start">What <see cref="Short"/> gave.</param>
    /// <param name="seed">Picks the walk.</param>
    public RoundedNetwork Annealed(RoundedNetwork start, int seed)
    {
        if ((FullLength(), Load(start.Coefficients)) is not ({ } full, { } loaded))
        {
            return start;
        }

        int[][] free =
        [
            .. _ideal.Select(values =>
                Enumerable.Range(0, values.Length).Where(index => !IsFixed(values[index])).ToArray()
            ),
        ];
        var walk = new CoefficientAnnealing(network, _response, costs, free, room =>
            GainWeight(CheapestGain(room, room.MinGain, isShort: true))
        );
        (ImmutableArray<ImmutableArray<double>> coefficients, Room left) = walk.Run(
            loaded.Coefficients,
            loaded.Room,
            full.Room.Margin,
            seed,
            WorkOfAWalk
        );
        return WithGain(new(coefficients, left), isShort: true);
    }

    private static bool IsFixed(double ideal) =>
        Dyadic.Round(ideal, Dyadic.ConstantBits) is var near
        && Dyadic.CsdWeight(near) <= 1
        && Math.Abs(near - ideal) <= SameValue * Math.Abs(ideal);

    /// <summary>The values on each side, at every number of places up to <paramref name="maxPlaces"/>.</summary>
    private static IEnumerable<double> Around(double value, int maxPlaces) =>
        Enumerable
            .Range(0, Math.Max(maxPlaces, 0) + 1)
            .SelectMany(places =>
                new[]
                {
                    Dyadic.Round(value, places, MidpointRounding.ToNegativeInfinity),
                    Dyadic.Round(value, places, MidpointRounding.ToPositiveInfinity),
                }
            );

    /// <summary>
    /// A margin that stays the same must not be judged by its last bit, in which machines may differ.
    /// </summary>
    private static double Needed(Trial trial, double minMargin) =>
        Math.Max(Math.Min(minMargin, trial.Room.Margin) * (1 - SameMargin), 1);

    private Trial? FullLength() =>
        Rounded(layout => layout.CheapPlaces)
        ?? LongPlaces.Select(places => Rounded(_ => places)).FirstOrDefault(trial => trial is not null);

    private Trial? Rounded(Func<SectionLayout, int> places) =>
        Load([
            .. network.Parts.Zip(_ideal, (part, values) =>
                values
                    .Select(value => Dyadic.Round(value, IsFixed(value) ? Dyadic.ConstantBits : places(part.Layout)))
                    .ToImmutableArray()
            ),
        ]);

    private Trial? Load(ImmutableArray<ImmutableArray<double>> coefficients)
    {
        Section[] sections = [.. network.Parts.Zip(coefficients, (part, values) => part.Linear(values).Nearest)];
        if (!sections.All(section => section.IsStable))
        {
            return null;
        }

        foreach ((int part, Section section) in sections.Index())
        {
            _response.Set(part, section);
        }

        _response.Focus(0);
        return _response.With(sections[0], 1) is { } room ? new(coefficients, room) : null;
    }

    private Trial Shorten(Trial start)
    {
        Trial trial = Load(start.Coefficients)!;
        foreach (double share in Passes)
        {
            for (int part = 0; part < _ideal.Length; part++)
            {
                _response.Focus(part);
                foreach (
                    int index in Enumerable.Range(0, _ideal[part].Length).Where(index => !IsFixed(_ideal[part][index]))
                )
                {
                    trial = Improve(trial, part, index, Math.Pow(start.Room.Margin, share));
                }

                trial = DropNegligibleTerm(trial, part, Math.Pow(start.Room.Margin, share));
                _response.Set(part, network.Parts[part].Linear(trial.Coefficients[part]).Nearest);
            }
        }

        return trial;
    }

    /// <summary>On a processor even a shift and an add are worth saving.</summary>
    private Trial DropNegligibleTerm(Trial trial, int part, double minMargin) =>
        costs.WordBits is not null
        && network.Parts[part].Layout.Dispensable is var (index, _)
        && trial.Coefficients[part][index] != 0
        && trial.Coefficients[part].SetItem(index, 0) is var changed
        && _response.With(network.Parts[part].Linear(changed).Nearest, Needed(trial, minMargin)) is { } room
            ? new(trial.Coefficients.SetItem(part, changed), room)
            : trial;

    /// <summary>
    /// Takes the cheapest value that leaves so much margin. Where places cost, one as cheap that gains margin will also
    /// do.
    /// </summary>
    private Trial Improve(Trial trial, int part, int index, double minMargin)
    {
        ImmutableArray<double> values = trial.Coefficients[part];
        (double now, int places) = (values[index], Dyadic.Places(values[index]));
        double weight = costs.Weight(now),
            step = Math.ScaleB(1, -places);
        IEnumerable<double> nearby = costs.CostGrowsWithCoefficientBits
            ? [now - step, now + step, now - (2 * step), now + (2 * step)]
            : [];
        foreach (
            (double value, double price) in Around(_ideal[part][index], places)
                .Concat(Around(now, places))
                .Concat(nearby)
                .Distinct()
                .Where(value => value != now && value == Dyadic.Round(value, Dyadic.MaxPlaces))
                .Select(value => (value, price: costs.Weight(value)))
                .OrderBy(choice => choice.price)
        )
        {
            if (price > weight || (price == weight && !costs.CostGrowsWithCoefficientBits))
            {
                break;
            }

            ImmutableArray<double> changed = values.SetItem(index, value);
            double needed = price < weight ? Needed(trial, minMargin) : trial.Room.Margin * (1 + SameMargin);
            if (_response.With(network.Parts[part].Linear(changed).Nearest, needed) is { } room)
            {
                (trial, weight) = (new(trial.Coefficients.SetItem(part, changed), room), price);
            }
        }

        return trial;
    }

    private double GainWeight(double gain) =>
        Dyadic.CsdWeight(gain) == 1 ? 0 : costs.Weight(Math.ScaleB(gain, -Math.ILogB(gain) - 2));

    /// <summary>
    /// The gain is set after the rest, so that it takes up their error at the centre of the passband.
    /// </summary>
    private RoundedNetwork WithGain(Trial trial, bool isShort)
    {
        var unit = new RoundedNetwork(network, trial.Coefficients, 1);
        Complex wanted =
            design.Coefficients.At(design.PassbandCentreHz).Gain / unit.At(design.PassbandCentreHz / design.SampleRate);
        double chosen = CheapestGain(trial.Room, wanted.Magnitude, isShort);
        return unit with { Gain = wanted.Real < 0 ? -chosen : chosen };
    }

    private double CheapestGain(Room room, double wanted, bool isShort)
    {
        (double least, double most) = (room.MinGain, Math.Max(room.MinGain, room.MaxGain));
        double gain = Math.Clamp(double.IsNaN(wanted) ? least : wanted, least, most);
        int exponent = Math.ILogB(gain) + 2;
        return new[] { gain, (least + most) / 2 }
            .SelectMany(value => Around(Math.ScaleB(value, -exponent), Dyadic.ConstantBits))
            .Select(value => Math.ScaleB(value, exponent))
            .Where(value =>
                value >= least
                && value <= most
                && (isShort || Math.Abs(value - gain) <= Math.ScaleB(gain, 3 - Dyadic.ConstantBits))
            )
            .DefaultIfEmpty(Math.ScaleB(Dyadic.Round(Math.ScaleB(gain, -exponent), Dyadic.ConstantBits), exponent))
            .MinBy(value => (GainWeight(value), Math.Abs(value - gain)));
    }

    private sealed record Trial(ImmutableArray<ImmutableArray<double>> Coefficients, Room Room);
}
