using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Security;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>The packages, as someone with no checkout gets them.</summary>
[Slow]
public sealed class PackageTests : IDisposable
{
    private const string Program = """
        using FilterGen;

        Filter filter = Filter.Load("voice.toml");
        Console.Write(filter.DesignDigital().Order);
        foreach ((string name, string text) in filter.Generate("cortex-m4"))
        {
            File.WriteAllText(name, text);
        }
        """;

    private readonly Workspace _work = new();

    // No package of an earlier run can be in it.
    private string PrivateCache => $"NUGET_PACKAGES={_work["cache"]}";

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ThePackedToolAndLibraryWorkOutsideTheCheckout()
    {
        Pack();
        _work.Write("voice.toml", PageBlocks.Of("README.md", "toml")[0]);
        Outside.Run(
            _work[""],
            "env",
            PrivateCache,
            "dotnet",
            "tool",
            "install",
            "FilterGen.Cli",
            "--tool-path",
            "tool",
            "--configfile",
            "nuget.config"
        );

        // The start-up time rests on precompiled code.
        using (
            var library = new PEReader(
                File.OpenRead(
                    Assert.Single(Directory.GetFiles(_work["tool"], "FilterGen.dll", SearchOption.AllDirectories))
                )
            )
        )
        {
            Assert.NotEqual(0, library.PEHeaders.CorHeader.ManagedNativeHeaderDirectory.Size);
        }

        Installed("build", "voice.toml", "-o", "built");
        Installed("verify", "voice.toml", "-o", "out");
        Assert.True((bool)_work.Report["passed"]);
        Assert.NotEmpty(_work.Report["targets"].AsObject());
        Assert.All(_work.Report["targets"].AsObject().SelectMany(target => target.Value["checks"].AsArray()), check =>
            Assert.Equal("passed", (string)check["status"])
        );

        Installed("init");
        Assert.Equal(SpecificationSchema.Text, File.ReadAllText(_work["filtergen.schema.json"]));

        // Other platforms get the portable package, which must give the same design.
        ZipFile.ExtractToDirectory(
            Assert.Single(Directory.GetFiles(_work["packed"], "FilterGen.Cli.any.*.nupkg")),
            _work["portable"]
        );
        string design = Installed("design", "voice.toml", "--json");
        Assert.Equal(
            design,
            Outside.Run(
                _work[""],
                "dotnet",
                "portable/tools/net10.0/any/FilterGen.Cli.dll",
                "design",
                "voice.toml",
                "--json"
            )
        );

        string order = Sdk.RunProgram(
            _work,
            """<PackageReference Include="FilterGen" Version="*-*" />""",
            Program,
            PrivateCache
        );
        Assert.Equal(JsonNode.Parse(design)["digital"]["order"].ToString(), order);
        Assert.All(["voice.c", "voice.h"], name =>
            Assert.Equal(File.ReadAllText(_work[$"built/cortex-m4/{name}"]), File.ReadAllText(_work[name]))
        );
        Outside.Run(_work[""], "gcc", "-std=c99", "-Wall", "-Werror", "-c", "voice.c");
    }

    private static void CopySources(DirectoryInfo from, string to)
    {
        Directory.CreateDirectory(to);
        Array.ForEach(from.GetFiles(), file => file.CopyTo(Path.Combine(to, file.Name)));
        foreach (
            DirectoryInfo inner in from.GetDirectories()
                .Where(inner =>
                    inner.Name is not ("bin" or "obj" or "out" or "artifacts" or "TestResults" or ['.', ..])
                )
        )
        {
            CopySources(inner, Path.Combine(to, inner.Name));
        }
    }

    /// <summary>
    /// Packs a copy, since other tests are running from the checkout's build, and leaves only the packages and a
    /// nuget.config for them.
    /// </summary>
    private void Pack()
    {
        CopySources(new DirectoryInfo(Repository.Root), _work["clone"]);
        Outside.Run(
            _work["clone"],
            "dotnet",
            "pack",
            "-o",
            _work["packed"],
            "--disable-build-servers",
            "-p:RunAnalyzers=false"
        );

        // The folders that the restore filled serve as the sources of the dependencies, so the rest needs no network.
        string[] folders =
        [
            .. JsonNode
                .Parse(File.ReadAllText(_work["clone/src/FilterGen/obj/project.assets.json"]))["packageFolders"]
                .AsObject()
                .Select(folder => SecurityElement.Escape(folder.Key)),
        ];
        Directory.Delete(_work["clone"], recursive: true);
        _work.Write(
            "nuget.config",
            $"""
            <configuration>
              <fallbackPackageFolders><clear /></fallbackPackageFolders>
              <packageSources>
                <clear />
                <add key="packed" value="packed" />
                {string.Concat(folders.Select(folder => $"""<add key="{folder}" value="{folder}" />"""))}
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="packed"><package pattern="FilterGen*" /></packageSource>
                {string.Concat(
                folders.Select(folder => $"""<packageSource key="{folder}"><package pattern="*" /></packageSource>""")
            )}
              </packageSourceMapping>
            </configuration>
            """
        );
    }

    private string Installed(params string[] arguments) =>
        Outside.Run(_work[""], "env", [Sdk.RootVariable, _work["tool/filtergen"], .. arguments]);
}
