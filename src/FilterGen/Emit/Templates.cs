using System.Collections.Concurrent;
using System.Globalization;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace FilterGen.Emit;

/// <summary>A file of a target, by its name in that target's folder.</summary>
internal sealed record GeneratedFile(string Name, string Text);

/// <summary>Renders the files of templates/. A template sees a view's public properties in snake_case.</summary>
internal static class Templates
{
    // This limit is far more than any filter needs, and ends an endless loop in a user's template.
    private const int MaxUserLoopSteps = 1 << 22;

    private static readonly ConcurrentDictionary<string, Template> Parsed = new();

    public static ImmutableArray<GeneratedFile> RenderAll(
        IEnumerable<(string Suffix, string Template)> files,
        string name,
        object view,
        ResourceFolder resources
    ) => [.. files.Select(file => new GeneratedFile(name + file.Suffix, Render(file.Template, view, resources)))];

    /// <param name="path">Under templates/.</param>
    /// <param name="view">What it shows.</param>
    /// <param name="resources">Null for the built-in templates alone.</param>
    public static string Render(string path, object view, ResourceFolder? resources = null)
    {
        resources ??= ResourceFolder.Templates;

        TemplateContext context = ContextFor(view, resources);

        // A user's template may change between two builds in one process, so only the built-in ones are cached.
        Template template = resources.UserPath(path) is null
            ? Parsed.GetOrAdd(path, _ => Template.Parse(resources.Read(path), path))
            : Template.Parse(resources.Read(path), path);
        if (template.HasErrors)
        {
            throw Fault(resources, template.Messages[0].Span, template.Messages[0].Message);
        }

        try
        {
            return template.Render(context).TrimEnd() + "\n";
        }
        catch (ScriptParserRuntimeException error) when (resources.Folder is not null)
        {
            throw Fault(resources, error.ParserMessages[0].Span, error.ParserMessages[0].Message);
        }
        catch (ScriptRuntimeException error)
        {
            throw Fault(resources, error.Span, error.OriginalMessage);
        }
    }

    private static TemplateContext ContextFor(object view, ResourceFolder resources)
    {
        // By default Scriban cuts output at 1 MiB, stops loops at 1,000 steps and prints a misspelt member as nothing.
        var context = new TemplateContext
        {
            LimitToString = 0,
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            AutoIndent = false,
            NewLine = "\n",
        };
        context.LoopLimit = resources.Folder is null ? 0 : MaxUserLoopSteps;
        context.TemplateLoader = new ResourceLoader(resources);
        var globals = new ScriptObject();
        globals.Import(view);
        if (view is IWithholdingView partial)
        {
            Withhold(partial.Withheld, globals, context);
        }

        context.PushCulture(CultureInfo.InvariantCulture);
        context.PushGlobal(globals);
        return context;
    }

    private static void Withhold(
        ImmutableDictionary<string, string> reasons,
        ScriptObject globals,
        TemplateContext context
    )
    {
        foreach (string name in reasons.Keys)
        {
            globals.Remove(name);
        }

        // Scriban asks this for each variable that it cannot find.
        context.TryGetVariable = (_, span, variable, out value) =>
        {
            value = null;
            return reasons.TryGetValue(variable.Name, out string? reason)
                ? throw new ScriptRuntimeException(span, reason)
                : false;
        };
    }

    private static InvalidInputException Fault(ResourceFolder resources, SourceSpan span, string message)
    {
        string remedy = resources.UserPath(span.FileName) is null
            ? "This built-in template does not fit here. "
                + "Check the target file that names it, or the template that includes it."
            : "Mend the template, or remove it to use the built-in one.";
        var origin = new Origin(resources.Describe(span.FileName), span.Start.Line + 1);
        return origin.Error($"{message.TrimEnd('.')}. {remedy}");
    }

    /// <summary>Lets one template include another by its path under templates/.</summary>
    private sealed class ResourceLoader(ResourceFolder resources) : ITemplateLoader
    {
        public string GetPath(TemplateContext context, SourceSpan callerSpan, string templateName) => templateName;

        public string Load(TemplateContext context, SourceSpan callerSpan, string templatePath) =>
            resources.Has(templatePath)
                ? resources.Read(templatePath)
                : throw new ScriptRuntimeException(callerSpan, $"there is no template {UserText.Quote(templatePath)}");

        public ValueTask<string?> LoadAsync(TemplateContext context, SourceSpan callerSpan, string templatePath) =>
            new(Load(context, callerSpan, templatePath));
    }
}
