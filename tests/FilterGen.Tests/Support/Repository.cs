namespace FilterGen.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Example(string name) => Path.Combine(Root, "examples", name + ".toml");

    /// <summary>An example as an earlier release had it, whose generated files must not change.</summary>
    public static string ReleasedExample(string name) =>
        Path.Combine(Root, "tests", "FilterGen.Tests", "Specs", "Released", "examples", name + ".toml");

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "FilterGen.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
