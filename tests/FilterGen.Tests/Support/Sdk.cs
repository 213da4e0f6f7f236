using System.Runtime.InteropServices;

namespace FilterGen.Tests.Support;

/// <summary>The .NET SDK, as a user's own project meets it.</summary>
internal static class Sdk
{
    /// <summary>For <c>env</c>, so that an installed tool finds the runtime wherever it is.</summary>
    public static string RootVariable { get; } =
        $"DOTNET_ROOT={Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."))}";

    /// <summary>Builds a console program in user/, runs it in the workspace, and gives what it printed.</summary>
    /// <param name="work">Where.</param>
    /// <param name="reference">The project's one item.</param>
    /// <param name="program">Its source.</param>
    /// <param name="variables">Each NAME=value, for the build.</param>
    public static string RunProgram(Workspace work, string reference, string program, params string[] variables)
    {
        Directory.CreateDirectory(work["user"]);
        work.Write("user/Program.cs", program);
        work.Write(
            "user/user.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>{reference}</ItemGroup>
            </Project>
            """
        );
        Outside.Run(work["user"], "env", [.. variables, "dotnet", "build", "--disable-build-servers", "-o", "built"]);
        return Outside.Run(work[""], "dotnet", "user/built/user.dll");
    }
}
