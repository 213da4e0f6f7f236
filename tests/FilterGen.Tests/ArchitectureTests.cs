using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace FilterGen.Tests;

public class ArchitectureTests
{
    private static readonly Architecture Library = new ArchLoader().LoadAssembly(typeof(Filter).Assembly).Build();

    /// <summary>What each stage may use. docs/architecture.md has the same table.</summary>
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Numerics"] = "",
        ["Formats"] = "Numerics",
        ["Targets"] = "Formats Datapaths",
        ["Design"] = "Numerics",
        ["Circuits"] = "Numerics Design",
        ["Datapaths"] = "Numerics Design",
        ["Specs"] = "Numerics Formats Targets Design Circuits Datapaths",
        ["Emit"] = "Numerics Formats Targets Design Circuits Datapaths",
        ["Verification"] = "Numerics Formats Targets Design Circuits Datapaths Emit",
        ["Reports"] = "Numerics Targets Design Circuits Datapaths Emit Verification",
        ["Building"] = "Numerics Formats Targets Design Circuits Datapaths Specs Emit Verification Reports",
        ["Export"] = "Numerics Formats Design Datapaths Emit Reports",
    };

    public static TheoryData<string> Stages => [.. MayUse.Keys];

    [Theory]
    [MemberData(nameof(Stages))]
    public void AStageUsesOnlyThoseBeforeIt(string stage)
    {
        string forbidden = string.Join('|', MayUse.Keys.Except([stage, .. MayUse[stage].Split(' ')]).Append("Cli"));
        Types()
            .That()
            .ResideInNamespaceMatching($@"^FilterGen\.{stage}\b")
            .Should()
            .NotDependOnAny(Types().That().ResideInNamespaceMatching($@"^FilterGen\.({forbidden})\b"))
            .Check(Library);
    }

    [Fact]
    public void EveryStageHasARule() =>
        Assert.Equal(
            MayUse.Keys.Order(),
            typeof(Filter)
                .Assembly.GetTypes()
                .Select(type => type.Namespace?.Split('.'))
                .Where(parts => parts is ["FilterGen", _, ..])
                .Select(parts => parts[1])
                .Distinct()
                .Order()
        );

    [Fact]
    public void OnlyTheOuterStagesTouchFilesOrProcesses()
    {
        IEnumerable<string> touching = Library
            .Types.Where(type =>
                type.Dependencies.Any(dependency =>
                    dependency.Target.FullName
                        is "System.IO.File"
                            or "System.IO.Directory"
                            or "System.IO.FileStream"
                            or "System.Console"
                            or "CliWrap.Cli"
                )
            )
            .Select(type => type.Namespace.FullName);
        Assert.Equal(
            ["FilterGen.Building", "FilterGen.Formats", "FilterGen.Verification"],
            touching.Distinct().Order()
        );
    }
}
