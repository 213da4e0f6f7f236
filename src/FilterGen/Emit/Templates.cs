using System.Collections.Concurrent;
using System.Globalization;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace FilterGen.Emit;

internal sealed record GeneratedFile(string Name, string Text);

/// <summary>Renders the files of templates/. A template sees a view's public properties in snake_case.</summary>
internal static class Templates
{
    // Far more than any filter needs. It ends an endless loop in a user's template.
    private const int MaxOwnLoopSteps = 1 << 22;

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

        // By default Scriban cuts output at 1 MiB, stops loops at 1,000 steps and prints a misspelt member as nothing.
        var context = new TemplateContext
        {
            LimitToString = 0,
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            AutoIndent = false,
            NewLine = "\n",
        };
        context.LoopLimit = resources.Folder is null ? 0 : MaxOwnLoopSteps;
        context.TemplateLoader = new ResourceLoader(resources);
        var globals = new ScriptObject();
        globals.Import(view);
        context.PushCulture(CultureInfo.InvariantCulture);
        context.PushGlobal(globals);
        Template template = resources.UserPath(path) is null
            ? Parsed.GetOrAdd(path, _ => Template.Parse(resources.Read(path), path))
            : Template.Parse(resources.Read(path), path);
        try
        {
            return template.HasErrors
                ? throw Fault(resources, template.Messages[0].Span, template.Messages[0].Message)
                : template.Render(context).TrimEnd() + "\n";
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

    private static InvalidInputException Fault(ResourceFolder resources, SourceSpan span, string message) =>
        new Origin(resources.Describe(span.FileName), span.Start.Line + 1).Error(
            $"{message.TrimEnd('.')}. "
                + (
                    resources.UserPath(span.FileName) is null
                        ? "This built-in template does not fit here. "
                            + "Check the target file that names it, or the template that includes it."
                        : "Mend the template, or remove it to use the built-in one."
                )
        );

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
