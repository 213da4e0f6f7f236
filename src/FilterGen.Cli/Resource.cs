namespace FilterGen.Cli;

/// <summary>The files of starters/, which are embedded in the command by their names.</summary>
internal static class Resource
{
    public static string Read(string name)
    {
        Stream? stream = typeof(Resource).Assembly.GetManifestResourceStream(name);
        if (stream is null)
        {
            throw new ArgumentException($"No file {name} is embedded.", nameof(name));
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
