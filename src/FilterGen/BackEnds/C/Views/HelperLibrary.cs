using FilterGen.IO.Files;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Finds the templates of the helper functions for one processor.</summary>
/// <param name="Intrinsics">
/// The template with the condition under which the processor's own helpers apply. They are in the folder of the same
/// name. Null for portable C alone.
/// </param>
/// <param name="Templates">The built-in templates, with any of the user's.</param>
internal sealed record HelperLibrary(string? Intrinsics, ResourceFolder Templates)
{
    public static string PortablePath(string helper) => $"c/helpers/{helper}.sbn";

    /// <summary>Whether the processor has its own version of a helper.</summary>
    public bool HasOwn(string helper) => Intrinsics is not null && Templates.Has(OwnPath(helper));

    public HelperTemplates TemplatesOf(string helper) => new(OwnPath(helper), PortablePath(helper));

    private string OwnPath(string helper) => $"{Path.ChangeExtension(Intrinsics, null)}/{helper}.sbn";
}
