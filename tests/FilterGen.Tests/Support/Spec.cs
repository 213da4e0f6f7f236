using System.Collections.Concurrent;
using FilterGen.BackEnds.Spice;
using FilterGen.Building;
using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Design.Digital;
using FilterGen.Design.Iir;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Specs;

namespace FilterGen.Tests.Support;

/// <summary>
/// Specifications in one line: the keys of [filter], then any tables, with semicolons for line breaks.
/// </summary>
internal static class Spec
{
    public const string VoiceMask = "passband = 3400; stopband = 4400; ripple = 0.5; attenuation = 60";
    public const string Voice = "family = 'elliptic'; sample_rate = 48000; " + VoiceMask;
    public const string Simple = "family = 'butterworth'; sample_rate = 1000; order = 2; cutoff = 100";

    /// <summary>Its wave has 100.5 ohm, and takes 5.22 ns a metre.</summary>
    public const string TwistedPair = "family = 'line'; resistance = 0.17; inductance = 525e-9; capacitance = 52e-12";
    public const string HalfDerivative = "family = 'fractional'; factors = [{ root = 1, power = 0.5 }]";
    public const string Section = "family = 'fractional-lc'; inductance = 1; capacitance = 1e-5";

    private static readonly ConcurrentDictionary<(string Keys, string Target), Lazy<FixedPointFilter>> Datapaths = [];

    public static string Toml(string keys) => "[filter]\n" + keys.Replace("; ", "\n") + "\n";

    public static string List(IEnumerable<double> values) =>
        $"[{string.Join(", ", values.Select(value => Invariant($"{value:R}")))}]";

    public static Specification Parse(string keys) => SpecificationReader.Parse(Toml(keys), "spec.toml", []);

    public static PrototypeFilter Design(string keys) => (PrototypeFilter)Parse(keys).Filter;

    public static Fir Taps(string keys) => (Fir)Parse(keys).Filter.Digital.Coefficients;

    /// <summary>The circuit for a filter's keys and those of [target.ngspice].</summary>
    public static LadderCircuit Circuit(string keys, string options)
    {
        Specification specification = Parse($"{keys}; [target.ngspice]; {options}");
        return Circuit((PrototypeFilter)specification.Filter, ((CircuitRequest)specification.Targets[0]).Options);
    }

    public static LadderCircuit Circuit(PrototypeFilter filter, CircuitOptions options) =>
        LadderSearch.Realise(filter, filter.Analog, options);

    /// <summary>Each search runs once, however many tests ask for it.</summary>
    public static FixedPointFilter Realise(string keys, string target) =>
        Datapaths.GetOrAdd((keys, target), _ => new(() => Target(keys, target).Realisation.RequireDatapath())).Value;

    public static RealisedTarget Target(string keys, string target)
    {
        Specification specification = Parse(keys);
        return new Realiser(specification, new(specification)).Of(specification.Select(target));
    }
}
