using System.Reflection;
using Xunit.Sdk;

namespace FilterGen.Tests.Support;

/// <summary>
/// A sweep is a long list of cases. <c>tests/run.sh all</c> runs each whole, and other runs take a sample.
/// </summary>
internal static class Sweeps
{
    private const int SampleShare = 5;
    private const int MinSample = 6;

    public static bool AreWhole { get; } = Environment.GetEnvironmentVariable("FILTERGEN_SWEEPS") == "all";

    /// <summary>How many of a sweep's cases this run takes. They are the first, so a sample never changes.</summary>
    public static int Count(int whole) => AreWhole ? whole : Math.Min(Math.Max(whole / SampleShare, MinSample), whole);
}

/// <summary>A row of a theory, as with InlineData, that only <c>tests/run.sh all</c> runs.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class SweepDataAttribute(params object[] row) : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => Sweeps.AreWhole ? [row] : [];
}

/// <summary>Gives a theory the index of each seeded case that this run takes.</summary>
/// <param name="count">The number of cases in the whole sweep.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SweepIndicesAttribute(int count) : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) =>
        Enumerable.Range(0, Sweeps.Count(count)).Select(index => new object[] { index });
}
