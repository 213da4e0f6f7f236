using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Datapaths;

/// <summary>
/// Looks for whole taps near the rounded ones that keep a mask which those break. The amplitude is linear in the taps,
/// so the error is tracked at the response's extremes, in units of the room there. A move adds a short pattern that
/// hardly shows in the stopband. Moves are taken while they lower a weighted sum of the errors' 16th powers. When none
/// does, the points still outside get more weight, and now and then a few moves are taken at random.
/// </summary>
internal sealed class TapSearch
{
    /// <summary>How far a tap may move from the design's.</summary>
    public const int MostLsbs = 4;

    private const int Patterns = 6;
    private const int ValleysBetweenKicks = 12;
    private const int Kicks = 4;

    // Products of a move and a frequency: a fraction of a second, or a few passes over the longest filter.
    private const long MostWork = 100_000_000;

    // A peak that has moved off its point is higher than the point shows.
    private const double Aim = 0.9999;

    private const double ThinningAim = 0.995;
    private const int MostThinningLsbs = 16;
    private const int ThinningRounds = 6;
    private const int TurnsOfAMove = 300;
    private const int MostTurns = 100_000;
    private const long MostThinningWork = 150_000_000;

    // In adders.
    private const double Hottest = 0.6;

    private readonly DirectDesign _design;
    private readonly Mask _mask;
    private readonly double[] _ideal;
    private readonly double _step;
    private readonly double _passLow;
    private readonly List<(double Cycles, double Centre, double Room)> _points = [];
    private readonly Random _random = new(1);
    private long _work;

    /// <param name="design">With symmetric taps.</param>
    /// <param name="mask">What it meets.</param>
    /// <param name="fit">How it does so.</param>
    /// <param name="fractionBits">The binary places of a tap.</param>
    public TapSearch(DirectDesign design, Mask mask, MaskFit fit, int fractionBits)
    {
        (_design, _mask, _step) = (design, mask, Math.ScaleB(Math.Pow(10, -design.GainDb / 20), -fractionBits));
        _ideal = [.. ((Fir)design.Coefficients).Taps.Select(tap => Math.ScaleB(tap, fractionBits))];
        _passLow = Math.Pow(10, Math.Clamp((fit.PassLowDb + fit.PassHighDb - mask.RippleDb) / 2, -mask.RippleDb, 0) / 20);
    }

    /// <summary>Null where the work allowed finds none.</summary>
    public ImmutableArray<long>? Run()
    {
        double[] taps = [.. _ideal.Select(tap => Math.Round(tap))];
        _points.AddRange(Extremes(_ideal, least: 0));
        (int Start, int[] Pattern)[] moves = Moves();
        while (Improve(taps, moves))
        {
            int before = _points.Count;
            _points.AddRange(Extremes(taps, least: (1 + Aim) / 2));
            if (_points.Count == before)
            {
                return [.. taps.Select(tap => (long)tap)];
            }
        }

        return null;
    }

    /// <summary>
    /// Other taps that keep the mask and take fewer adders, by simulated annealing of their <see cref="TapPrice"/>.
    /// The walk never leaves the room at the points, and a result is looked at between them before it is kept.
    /// </summary>
    /// <param name="start">Taps that keep the mask.</param>
    public ImmutableArray<long> Thin(ImmutableArray<long> start)
    {
        double[] best = [.. start.Select(tap => (double)tap)];
        _points.AddRange([.. Extremes(_ideal, least: 0), .. Extremes(best, least: 0)]);
        (int Start, int[] Pattern)[] moves = Moves();
        for (int round = 0; round < ThinningRounds && _work < MostThinningWork; round++)
        {
            double[] taps = Anneal(best, moves, Hottest * (1 - ((double)round / ThinningRounds)));
            var outside = Extremes(taps, least: (1 + Aim) / 2);
            _points.AddRange(outside);
            best = outside.Count == 0 ? taps : best;
        }

        return [.. best.Select(tap => (long)tap)];
    }

    /// <summary>The costs of errors + change and of errors - change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Up, double Down) Costs(double[] errors, double[] change, double[] weights)
    {
        ReadOnlySpan<Vector256<double>> from = Sums.Fours(errors), by = Sums.Fours(change), weight = Sums.Fours(weights);
        static Vector256<double> Square(Vector256<double> x) => x * x;
        Vector256<double> up = default, down = default;
        for (int i = 0; i < from.Length; i++)
        {
            (up, down) = (up + (weight[i] * Square(Square(Square(Square(from[i] + by[i]))))), down + (weight[i] * Square(Square(Square(Square(from[i] - by[i]))))));
        }

        return (Sums.Total(up), Sums.Total(down));
    }

    /// <summary>Each band's ends and local extremes, where the error is at least <paramref name="least"/>.</summary>
    private List<(double Cycles, double Centre, double Room)> Extremes(double[] taps, double least)
    {
        double span = Math.Pow(10, _mask.RippleDb / 20);
        (FrequencyRange Band, double Centre, double Room)[] limits =
        [
            .. _mask.Passbands.Select(band => (band, _passLow * (span + 1) / 2, _passLow * (span - 1) / 2)),
            .. _mask.Stopbands.Select(band => (band, 0.0, Math.Pow(10, -_mask.AttenuationDb / 20))),
            .. _mask.Transitions.Select(band => (band, 0.0, span)),
        ];
        List<(double, double, double)> found = [];
        foreach ((FrequencyRange band, double level, double room) in limits)
        {
            double[] grid = [.. band.Within(_design.Grid).Select(hertz => hertz / _design.SampleRate)];
            double centre = Math.CopySign(level, Fir.Amplitude(_ideal, grid[0]));
            double Error(double cycles) => Math.Abs((_step * Fir.Amplitude(taps, cycles)) - centre) / room;
            double[] errors = [.. grid.Select(Error)];
            _work += (long)grid.Length * taps.Length / 4;
            found.AddRange(Enumerable.Range(0, grid.Length).Where(i => errors[i] >= Math.Max(0.9 * least, Math.Max(errors[Math.Max(i - 1, 0)], errors[Math.Min(i + 1, grid.Length - 1)])))
                .Select(i => Search.Peak(Error, grid[Math.Max(i - 1, 0)], grid[Math.Min(i + 1, grid.Length - 1)], steps: 14) is var peak && peak.Value > errors[i] ? peak : (At: grid[i], Value: errors[i]))
                .Where(peak => peak.Value >= least).Select(peak => (peak.At, centre, room)));
        }

        return found;
    }

    /// <summary>Each of the quietest patterns, and a single step, at every place where it leaves the design's zero taps alone.</summary>
    private (int Start, int[] Pattern)[] Moves()
    {
        var sample = _points.Where((_, i) => i % (1 + (_points.Count / 100)) == 0).ToArray();
        IEnumerable<int[]> all = Enumerable.Range(0, 3125).Select(code => Enumerable.Range(0, 5).Select(i => (code / (int)Math.Pow(5, i) % 5) - 2).ToArray()).Where(pattern => pattern[0] > 0);
        int[][] patterns =
        [
            [1],
            .. all.Select(pattern => pattern[..(Array.FindLastIndex(pattern, step => step != 0) + 1)]).Where(pattern => pattern.Length > 1)
                .OrderBy(pattern => sample.Sum(point => Math.Pow(Sums.Fourier([.. pattern.Select(step => (double)step)], point.Cycles).Magnitude / point.Room, 2))).Take(Patterns - 1),
        ];
        return
        [
            .. from pattern in patterns
               from start in Enumerable.Range(0, Math.Max(((_ideal.Length + 1) / 2) - pattern.Length + 1, 0))
               where pattern.Index().All(step => step.Item == 0 || Math.Abs(_ideal[start + step.Index]) > 1e-4)
               select (start, pattern),
        ];
    }

    /// <summary>Padded to whole groups of four.</summary>
    private double[] AtPoints(Func<(double Cycles, double Centre, double Room), double> value) => [.. _points.Select(value), .. new double[-_points.Count & 3]];

    private double[] Errors(double[] taps) => AtPoints(p => ((_step * Fir.Amplitude(taps, p.Cycles)) - p.Centre) / p.Room);

    /// <summary>What a step of each mirrored pair adds to the errors.</summary>
    private double[][] Effects() =>
        [.. Enumerable.Range(0, (_ideal.Length + 1) / 2).Select(k => AtPoints(p => ((2 * k) + 1 == _ideal.Length ? 1 : 2) * _step * double.CosPi(p.Cycles * (_ideal.Length - 1 - (2 * k))) / p.Room))];

    /// <summary>The cheapest taps that a walk passes as it cools.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Anneal(double[] start, (int Start, int[] Pattern)[] moves, double heat)
    {
        double[][] effects = Effects();
        double[] taps = [.. start], best = start, errors = Errors(taps), trial = new double[errors.Length];
        var price = new TapPrice();
        Array.ForEach(taps[..effects.Length], tap => price.Change(tap, 1));
        double least = price.Total;
        void Move(int first, int[] pattern, int sign)
        {
            for (int i = 0; i < pattern.Length; i++)
            {
                price.Change(taps[first + i], -1);
                price.Change(taps[^(first + i + 1)] = taps[first + i] += sign * pattern[i], 1);
            }
        }

        int turns = Math.Min(TurnsOfAMove * moves.Length, MostTurns);
        for (int turn = 0; turn < turns; turn++)
        {
            ((int first, int[] pattern), int sign, double before) = (moves[_random.Next(moves.Length)], _random.Next(4) switch { 0 => -2, 1 => -1, 2 => 1, _ => 2 }, price.Total);
            errors.CopyTo(trial, 0);
            bool isAllowed = true;
            for (int i = 0; i < pattern.Length; i++)
            {
                Sums.AddScaled(trial, effects[first + i], sign * pattern[i]);
                isAllowed &= Math.Abs(taps[first + i] + (sign * pattern[i]) - _ideal[first + i]) <= MostThinningLsbs;
            }

            if (!isAllowed || !Array.TrueForAll(trial, error => Math.Abs(error) <= ThinningAim))
            {
                continue;
            }

            Move(first, pattern, sign);
            if (price.Total - before > -heat * (1 - ((double)turn / turns)) * Math.Log(1 - _random.NextDouble()))
            {
                Move(first, pattern, -sign);
                continue;
            }

            (errors, trial) = (trial, errors);
            (best, least) = price.Total < least - 1e-6 ? ([.. taps], price.Total) : (best, least);
        }

        _work += (long)turns * errors.Length;
        return best;
    }

    /// <summary>Changes the taps until every point is within its room; false if the work runs out first.</summary>
    private bool Improve(double[] taps, (int Start, int[] Pattern)[] moves)
    {
        double[][] effects = Effects();
        double[] errors = Errors(taps), change = new double[errors.Length];
        double[] weights = AtPoints(_ => 1), still = new double[errors.Length];
        double cost = Costs(errors, still, weights).Up;

        bool TryMove((int Start, int[] Pattern) move, bool isForced)
        {
            (int start, int[] pattern) = move;
            Array.Clear(change);
            for (int i = 0; i < pattern.Length; i++)
            {
                Sums.AddScaled(change, effects[start + i], pattern[i]);
            }

            _work += errors.Length + 32;
            (double up, double down) = Costs(errors, change, weights);
            int sign = up < down ? 1 : -1;
            if ((!isForced && Math.Min(up, down) >= cost * (1 - 1e-9)) || pattern.Index().Any(step => Math.Abs(taps[start + step.Index] + (sign * step.Item) - _ideal[start + step.Index]) > MostLsbs))
            {
                return false;
            }

            foreach ((int i, int step) in pattern.Index())
            {
                taps[^(start + i + 1)] = taps[start + i] += sign * step;
            }

            Sums.AddScaled(errors, change, sign);
            cost = Math.Min(up, down);
            return true;
        }

        for (int next = 0, idle = 0, valleys = 0; _work < MostWork && moves.Length > 0; next = (next + 1) % moves.Length)
        {
            idle = TryMove(moves[next], isForced: false) ? 0 : idle + 1;
            if (idle <= 1 && Array.TrueForAll(errors, error => Math.Abs(error) <= Aim))
            {
                return true;
            }

            if (idle == moves.Length)
            {
                weights = [.. weights.Select((weight, i) => Math.Abs(errors[i]) > Aim ? Math.Min(1.5 * weight, 1e6) : 1 + (0.9 * (weight - 1)))];
                (cost, idle) = (Costs(errors, still, weights).Up, 0);
                for (int kick = ++valleys % ValleysBetweenKicks == 0 ? Kicks : 0; kick > 0; kick--)
                {
                    TryMove(moves[_random.Next(moves.Length)], isForced: true);
                }
            }
        }

        return false;
    }
}
