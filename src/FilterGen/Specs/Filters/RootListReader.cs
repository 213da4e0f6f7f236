using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>
/// Reads a list of zeros or poles as values of s / (2 pi). A number f is the root -f, and [re, im] is re +- j im.
/// </summary>
internal static class RootListReader
{
    private const double MaxQ = 1e6;

    // A part of a pair that is this small beside the other is the rounding of the program that printed it.
    private const double NegligibleShare = 1e-12;

    /// <summary>The zeros as <see cref="Roots"/> keeps them; null where a problem was recorded.</summary>
    public static ImmutableArray<Complex>? ReadZeros(FilterTable filter, RootsKey key) => Read(filter, key, _ => null);

    /// <summary>The poles as <see cref="Roots"/> keeps them; null where a problem was recorded.</summary>
    public static ImmutableArray<Complex>? ReadPoles(FilterTable filter, RootsKey key) =>
        Read(filter, key, FaultInPole);

    private static ImmutableArray<Complex>? Read(
        FilterTable filter,
        RootsKey key,
        Func<ImmutableArray<double>, string?> faultIn
    )
    {
        if (!filter.Table.Has(key))
        {
            return [];
        }

        if (filter.Table.Read(key) is not { } items)
        {
            return null;
        }

        IEnumerable<string?> faults = items.Select(item => FaultInItem(item) ?? faultIn(item));
        if (faults.Prepend(FaultInCount(items, key.MaxCount)).OfType<string>().FirstOrDefault() is { } fault)
        {
            filter.Table.Reject(key, fault);
            return null;
        }

        WarnOfConjugates(filter, key, items);
        return [.. items.SelectMany(RootsOf)];
    }

    private static Complex[] RootsOf(ImmutableArray<double> item)
    {
        if (item is [double hertz])
        {
            return [-hertz];
        }

        double size = double.Hypot(item[0], item[1]);
        double Cleaned(double part) => Math.Abs(part) < NegligibleShare * size ? 0 : part;

        var root = new Complex(Cleaned(item[0]), Math.Abs(Cleaned(item[1])));
        return root.IsReal() ? [root, root] : [root];
    }

    private static string? FaultInCount(ImmutableArray<ImmutableArray<double>> items, int max)
    {
        int count = items.Sum(item => item.Length);
        return count > max
            ? Invariant($"this gives {count} roots, where a pair counts as two, and the limit is {max}. Give fewer.")
            : null;
    }

    private static string? FaultInItem(ImmutableArray<double> item)
    {
        if (item.Length is not (1 or 2))
        {
            return "each item is one frequency, or a pair [re, im]. Write it like [50, [-700, 700]].";
        }

        bool isTiny = item.Max(Math.Abs) is > 0 and < SharedKeys.LowestHz;
        return isTiny
            ? $"{Written(item)} is nearer to 0 than the limit, {Quantity.Hertz(SharedKeys.LowestHz)}. Move it out."
            : null;
    }

    private static string? FaultInPole(ImmutableArray<double> item)
    {
        Complex pole = RootsOf(item)[0];
        if (pole.Real > 0)
        {
            string convention =
                item.Length == 1
                    ? "A number f is a pole at s = -2 pi f"
                    : "A pair [re, im] is stable if re is negative";
            return $"the pole {Written(item)} lies in the right half plane, so the filter is unstable. "
                + $"{convention}, so write {Written(item.SetItem(0, -item[0]))}.";
        }

        if (pole == 0)
        {
            return "a pole at 0 is an integrator, whose output can grow without limit. "
                + "Move it to a frequency under the band, like 0.1.";
        }

        if (-pole.Real * 2 * MaxQ < pole.Magnitude)
        {
            ImmutableArray<double> damped = item.SetItem(0, -pole.Magnitude / 200);
            return $"the pole {Written(item)} lies on the frequency axis or too near it: "
                + Invariant($"the limit of Q is {MaxQ:N0}. Damp it, like {Written(damped)} for a Q of 100.");
        }

        return null;
    }

    /// <summary>Other programs list both roots of a pair, and here that would double the pair.</summary>
    private static void WarnOfConjugates(FilterTable filter, RootsKey key, ImmutableArray<ImmutableArray<double>> items)
    {
        bool HasConjugate(ImmutableArray<double> item) =>
            item is [double re, > 0 and double im] && items.Any(other => other.SequenceEqual([re, -im]));

        foreach (ImmutableArray<double> item in items.Where(HasConjugate).Take(1))
        {
            string message =
                $"{Written(item)} already stands for both roots of its pair, so with its conjugate listed too "
                + "that pair counts twice. Remove one, unless that is meant.";
            filter.Problems.Warn(filter.Table.OriginOf(key.Name).Describe(filter.Table.PathOf(key.Name), message));
        }
    }

    private static string Written(ImmutableArray<double> item)
    {
        string numbers = string.Join(", ", item.Select(part => Quantity.Rounded(part, 9)));
        return item.Length == 1 ? numbers : $"[{numbers}]";
    }
}
