namespace FilterGen.Tests.Support;

/// <summary>Holds a committed file to the code that generates it.</summary>
internal static class CommittedFile
{
    private const string RenewVariable = "FILTERGEN_RENEW";

    /// <summary>The command that writes every such file again.</summary>
    public const string HowToRenew = $"{RenewVariable}=1 dotnet test --filter IsUpToDate";

    /// <summary>Fails if the file differs from the text, unless renewal was asked for.</summary>
    /// <param name="path">The file, from the repository's root.</param>
    /// <param name="text">What it should hold.</param>
    public static void AssertUpToDate(string path, string text)
    {
        string file = Path.Combine(Repository.Root, path);
        if (Environment.GetEnvironmentVariable(RenewVariable) == "1")
        {
            File.WriteAllText(file, text);
        }

        Assert.True(
            File.Exists(file) && File.ReadAllText(file).ReplaceLineEndings("\n") == text,
            $"{path} is generated from the declarations of the keys, and is stale. To renew it, run: {HowToRenew}"
        );
    }
}
