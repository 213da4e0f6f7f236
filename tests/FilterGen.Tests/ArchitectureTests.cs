using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using FilterGen.BackEnds;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace FilterGen.Tests;

public class ArchitectureTests
{
    private static readonly Architecture Library = new ArchLoader().LoadAssembly(typeof(Filter).Assembly).Build();

    /// <summary>What each layer may use. docs/architecture.md has the same table.</summary>
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Numerics"] = "",
        ["Diagnostics"] = "",
        ["IO"] = "Numerics Diagnostics",
        ["Design"] = "Numerics",
        ["Circuits"] = "Numerics Design",
        ["FixedPoint"] = "Numerics Design",
        ["Keys"] = "Numerics Diagnostics IO Design",
        ["Targets"] = "Diagnostics IO",
        ["Emit"] = "Numerics Diagnostics IO Design FixedPoint",
        ["Verification"] = "Numerics Diagnostics IO Design Targets Emit",
        ["Reports"] = "Numerics Design FixedPoint Targets Emit Verification",
        ["BackEnds"] = "Numerics Diagnostics IO Design Circuits FixedPoint Keys Targets Emit Verification Reports",
        ["Specs"] = "Numerics Diagnostics IO Design Keys Targets BackEnds",
        ["Building"] =
            "Numerics Diagnostics IO Design Circuits FixedPoint Keys Targets Emit Verification Reports BackEnds Specs",
        ["Export"] = "Numerics Diagnostics Design FixedPoint Emit Reports",
    };

    /// <summary>
    /// The folders of each layer that has several, where "." is the layer's own. Each may use only those before it.
    /// </summary>
    private static readonly Dictionary<string, string> Folders = new()
    {
        ["Numerics"] = ". Series",
        ["IO"] = "Files Text Toml Recordings CoefficientFiles ToolOutput",
        ["Design"] =
            "Masks Responses Digital Prototypes Families Requests Iir Taps Shaped Combs Equalisers Imported Fractional "
            + "Rational Chains Rates Resamplers Multirate Figures",
        ["Circuits"] = "Netlists Parts . Ladders TwoPorts",
        ["FixedPoint"] =
            "Graph Proofs Kernels Costs Guarantees Structures Searching Taps Chains . RateKernels Multirate",
        ["Reports"] = "Charts Designs . Comparing",
        ["BackEnds"] =
            "Common Digital.Checks Digital.Multirate Digital "
            + "C.Prices C.Expressions C.Kernels C.Costs C.Views C.Checks C.Sums C.Steps C.Rates C "
            + "Hdl.Devices Hdl.Nets Hdl.Estimates Hdl.Programs Hdl.Kernels Hdl.Cores Hdl.Views Hdl.Checks "
            + "Hdl.Rtl Hdl.Submodules Hdl.Rates Hdl "
            + "Spice.Common Spice.Ladders Spice.TwoPorts Spice "
            + ".",
        ["Specs"] = "TargetFiles Families Filters . Schema",
        ["Building"] = "Recordings .",
        ["Export"] = "Rounding Cmsis .",
    };

    /// <summary>
    /// The public types that layers may use. The others are the library's front, which uses the layers.
    /// </summary>
    private static readonly System.Type[] SharedPublicTypes =
    [
        typeof(CannotMeetException),
        typeof(InvalidInputException),
        typeof(ResponsePoint),
        typeof(PowerSeries),
    ];

    public static TheoryData<string> Layers => [.. MayUse.Keys];

    public static TheoryData<string> BackEndFolders =>
        [.. BackEndList.All.Select(backEnd => backEnd.GetType().Namespace.Split('.')[^1])];

    [Theory]
    [MemberData(nameof(Layers))]
    public void ALayerUsesOnlyThoseBeforeIt(string layer)
    {
        string forbidden = string.Join('|', MayUse.Keys.Except([layer, .. MayUse[layer].Split(' ')]).Append("Cli"));
        Types()
            .That()
            .ResideInNamespaceMatching($@"^FilterGen\.{layer}\b")
            .Should()
            .NotDependOnAny(Types().That().ResideInNamespaceMatching($@"^FilterGen\.({forbidden})\b"))
            .Check(Library);
    }

    [Theory]
    [MemberData(nameof(Layers))]
    public void AFolderUsesOnlyThoseBeforeItInItsLayer(string layer)
    {
        string[] folders = [.. NamespacesOf(layer)];
        Assert.All(folders.Index(), folder =>
            Assert.Empty(Uses(folder.Item, used => folders.Skip(folder.Index + 1).Contains(used.Namespace.FullName)))
        );
    }

    [Theory]
    [MemberData(nameof(Layers))]
    public void NoLayerUsesTheLibrarysFront(string layer)
    {
        static bool IsFront(IType type) =>
            type.Namespace.FullName == "FilterGen"
            && !SharedPublicTypes.Any(shared => type.FullName.StartsWith(shared.FullName, StringComparison.Ordinal));

        Assert.Empty(NamespacesOf(layer).SelectMany(folder => Uses(folder, IsFront)));
    }

    [Theory]
    [MemberData(nameof(BackEndFolders))]
    public void OnlyTheListOfBackEndsNamesOne(string backEnd)
    {
        bool IsInside(IType type) =>
            $"{type.Namespace?.FullName}.".StartsWith($"FilterGen.BackEnds.{backEnd}.", StringComparison.Ordinal);

        IEnumerable<string> users = Library
            .Types.Where(type => !IsInside(type) && type.Dependencies.Any(dependency => IsInside(dependency.Target)))
            .Select(type => type.Name);
        Assert.Equal(["BackEndList"], users);
    }

    [Fact]
    public void TheSharedPublicTypesUseNoLayerButNumerics()
    {
        IEnumerable<string> used =
            from type in Library.Types
            where SharedPublicTypes.Any(shared => shared.FullName == type.FullName)
            from dependency in type.Dependencies
            select dependency.Target.Namespace.FullName;

        Assert.Equal(
            ["FilterGen.Numerics", "FilterGen.Numerics.Series"],
            used.Where(name => name.StartsWith("FilterGen.", StringComparison.Ordinal)).Distinct().Order()
        );
    }

    [Fact]
    public void AUseIsFoundWhereThereIsOne() =>
        Assert.Contains(
            "Elliptic uses FilterGen.Design.Prototypes.Characteristic",
            Uses("FilterGen.Design.Families", used => used.Namespace.FullName == "FilterGen.Design.Prototypes")
        );

    [Fact]
    public void EveryFolderHasARule() =>
        Assert.Equal(
            MayUse.Keys.SelectMany(NamespacesOf).Append("FilterGen").Order(),
            typeof(Filter)
                .Assembly.GetTypes()
                .Select(type => type.Namespace)
                .Where(name => name?.StartsWith("FilterGen", StringComparison.Ordinal) == true)
                .Distinct()
                .Order()
        );

    [Fact]
    public void OnlyTheOuterLayersTouchFilesOrProcesses()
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
            ["FilterGen.Building", "FilterGen.IO.Files", "FilterGen.IO.Recordings", "FilterGen.Verification"],
            touching.Distinct().Order()
        );
    }

    private static IEnumerable<string> NamespacesOf(string layer) =>
        Folders
            .GetValueOrDefault(layer, ".")
            .Split(' ')
            .Select(folder => folder == "." ? $"FilterGen.{layer}" : $"FilterGen.{layer}.{folder}");

    /// <summary>Each use of a forbidden type from one namespace, as text for a failure's message.</summary>
    private static IEnumerable<string> Uses(string user, Func<IType, bool> isForbidden) =>
        from type in Library.Types
        where type.Namespace.FullName == user
        from dependency in type.Dependencies
        // ArchUnit takes the type parameters of unrelated methods for one, where they share a name.
        where dependency.Target is not GenericParameter
        where dependency.Target.Namespace is not null && isForbidden(dependency.Target)
        select $"{type.Name} uses {dependency.Target.FullName}";
}
