namespace FilterGen.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Example(string name) => Path.Combine(Root, "examples", name + ".toml");

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "FilterGen.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
