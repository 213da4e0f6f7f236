using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.Targets;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Keeps a user's own header or source template from dropping NAME_process_frames unnoticed.</summary>
internal static class FramesTemplates
{
    private static readonly ImmutableArray<(string Suffix, string Part, string Place)> Parts =
    [
        (".h", "c/frames/declaration.sbn", "after the other functions"),
        (".c", "c/frames/definition.sbn", "at its end"),
    ];

    /// <summary>Refuses a template that gives the same text with channels as without.</summary>
    public static void RequireUsed(CView view, TargetFile target)
    {
        IEnumerable<(string Path, string Part, string Place)> own =
            from file in target.Templates
            join part in Parts on file.Suffix equals part.Suffix
            where target.TemplateFiles.UserPath(file.Template) is not null
            select (file.Template, part.Part, part.Place);
        foreach ((string path, string part, string place) in own)
        {
            if (view.Frames is not null && Render(path, view) == Render(path, view with { Frames = null }))
            {
                throw new Origin(target.TemplateFiles.Describe(path)).Error(
                    $"this template does not write {view.Name}_process_frames, which channels in "
                        + $"[target.{target.Name}] asks for. Add the line {{{{ include \"{part}\" }}}} {place}, "
                        + "or remove the template to use the built-in one."
                );
            }
        }

        string Render(string path, CView shown) => Templates.Render(path, shown, target.TemplateFiles);
    }
}
