using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>The public API.</summary>
public class LibraryTests
{
    [Fact]
    public void DesignsEmitsAndSimulates()
    {
        Filter filter = Filter.Load(Repository.Example("voice"));

        Assert.Equal("voice", filter.Name);
        Assert.InRange(filter.Response(3400).MagnitudeDb, -0.5, 0);
        Assert.InRange(filter.Response(4400, "ngspice").MagnitudeDb, -100, -60);
        Assert.Equal(["voice.c", "voice.h"], filter.Generate("host").Keys);
        Assert.Equal(1000, filter.Simulate("cortex-m4", Enumerable.Repeat(1000, 1000))[^1]);
    }

    [Fact]
    public void ThrowsItsTwoExceptions()
    {
        Assert.Contains("filter.toml:2: filter.family:", Assert.Throws<InvalidInputException>(() => Filter.Parse("[filter]\nfamily = 'none'")).Message);
        Assert.Equal("family", Assert.Throws<CannotMeetException>(() => Filter.Parse(Spec.Toml($"family = 'bessel'; {Spec.VoiceMask}")).Response(1)).Key);
        Assert.Throws<InvalidInputException>(() => Filter.Parse(Spec.Toml(Spec.Simple)).Simulate("ngspice", [1]));
    }
}
