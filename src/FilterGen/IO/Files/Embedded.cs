namespace FilterGen.IO.Files;

/// <summary>The files of templates/ and targets/, which are embedded in the library.</summary>
internal static class Embedded
{
    // Resource names keep the folder separator of the machine that built them.
    private static readonly ImmutableSortedDictionary<string, string> Resources = typeof(Embedded)
        .Assembly.GetManifestResourceNames()
        .ToImmutableSortedDictionary(name => name.Replace('\\', '/'), name => name, StringComparer.Ordinal);

    public static IEnumerable<string> Paths => Resources.Keys;

    public static string Read(string path)
    {
        // The name came from the assembly, so its stream exists.
        Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(Resources[path])!;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
