using System.Collections.Concurrent;
using System.Globalization;
using FilterGen.Formats;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;

namespace FilterGen.Emit;

internal sealed record GeneratedFile(string Name, string Text);

/// <summary>Renders the files of templates/. A template sees a view's public properties in snake_case.</summary>
internal static class Templates
{
    private static readonly ConcurrentDictionary<string, Template> Parsed = new();

    public static ImmutableArray<GeneratedFile> RenderAll(IEnumerable<(string Suffix, string Template)> files, string name, object view) =>
        [.. files.Select(file => new GeneratedFile(name + file.Suffix, Render(file.Template, view)))];

    public static string Render(string path, object view)
    {
        // By default Scriban cuts output at 1 MiB, stops loops at 1,000 steps and prints a misspelt member as nothing.
        var context = new TemplateContext { LimitToString = 0, LoopLimit = 0, StrictVariables = true, EnableRelaxedMemberAccess = false, AutoIndent = false, NewLine = "\n" };
        context.TemplateLoader = new EmbeddedLoader();
        var globals = new ScriptObject();
        globals.Import(view);
        context.PushCulture(CultureInfo.InvariantCulture);
        context.PushGlobal(globals);
        return Parsed.GetOrAdd(path, _ => Template.Parse(Embedded.Read($"templates/{path}"), path)).Render(context).TrimEnd() + "\n";
    }

    /// <summary>Lets one template include another by its path under templates/.</summary>
    private sealed class EmbeddedLoader : ITemplateLoader
    {
        public string GetPath(TemplateContext context, SourceSpan callerSpan, string templateName) => templateName;

        public string Load(TemplateContext context, SourceSpan callerSpan, string templatePath) => Embedded.Read($"templates/{templatePath}");

        public ValueTask<string?> LoadAsync(TemplateContext context, SourceSpan callerSpan, string templatePath) => new(Load(context, callerSpan, templatePath));
    }
}
