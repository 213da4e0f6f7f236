using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.Targets;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Keeps a user's own header or source template from dropping a kernel unnoticed.</summary>
internal static class KernelTemplates
{
    /// <summary>Refuses a template that gives the same text with one more of a kernel that it does not know.</summary>
    public static void RequireUsed(CView view, TargetFile target)
    {
        if (view.Kernels.FirstOrDefault(kernel => !kernel.IsKnownToReleasedTemplates) is not { } unknown)
        {
            return;
        }

        CView longer = view with { Kernels = view.Kernels.Add(unknown) };
        IEnumerable<string> own = target
            .Templates.Where(file =>
                file.Suffix is ".h" or ".c" && target.TemplateFiles.UserPath(file.Template) is not null
            )
            .Select(file => file.Template);
        foreach (string path in own)
        {
            if (
                Templates.Render(path, view, target.TemplateFiles)
                == Templates.Render(path, longer, target.TemplateFiles)
            )
            {
                throw new Origin(target.TemplateFiles.Describe(path)).Error(
                    "this template does not write every part of this filter. Give it the built-in template's loops "
                        + "over kernels, or remove it to use the built-in one."
                );
            }
        }
    }
}
