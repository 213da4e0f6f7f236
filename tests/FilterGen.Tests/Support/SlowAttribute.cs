using Xunit.Abstractions;
using Xunit.Sdk;

namespace FilterGen.Tests.Support;

/// <summary>Keeps a test out of the quick run, because it needs an outside tool or takes over a second or so.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
[TraitDiscoverer("FilterGen.Tests.Support.SlowTraitDiscoverer", "FilterGen.Tests")]
public sealed class SlowAttribute : Attribute, ITraitAttribute;

/// <summary>Gives the trait by which tests/run.sh filters.</summary>
public sealed class SlowTraitDiscoverer : ITraitDiscoverer
{
    public IEnumerable<KeyValuePair<string, string>> GetTraits(IAttributeInfo traitAttribute) => [new("Speed", "Slow")];
}
