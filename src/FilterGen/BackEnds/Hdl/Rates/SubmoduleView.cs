using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Submodules;
using FilterGen.IO.Files;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>The three signals of a stream, which start with a prefix.</summary>
/// <param name="Prefix">Such as "s_axis".</param>
/// <param name="Top">The highest bit of its data.</param>
internal sealed record StreamView(string Prefix, int Top);

/// <summary>What the top module shows of a submodule.</summary>
/// <param name="Name">Of its module and its entity.</param>
/// <param name="Instance">An identifier.</param>
/// <param name="Input">The prefix of the stream that it reads.</param>
/// <param name="Output">The stream that it drives.</param>
/// <param name="Vhdl">Its source.</param>
/// <param name="Verilog">The same in the other language.</param>
internal sealed record SubmoduleView(
    string Name,
    string Instance,
    string Input,
    StreamView Output,
    string Vhdl,
    string Verilog
)
{
    public static ImmutableArray<SubmoduleView> WriteAll(string filterName, RateCore core, ResourceFolder templates)
    {
        List<SubmoduleView> views = [];
        foreach (Submodule submodule in core.Submodules)
        {
            string name = $"{filterName}_{submodule.Suffix}";
            string output = submodule == core.Submodules[^1] ? "m_axis" : submodule.Suffix;
            views.Add(
                new(
                    name,
                    submodule.Suffix,
                    Input: views.Count == 0 ? "s_axis" : views[^1].Output.Prefix,
                    new(output, submodule.OutputBits - 1),
                    submodule.Write(name, HdlLanguage.Vhdl, templates),
                    submodule.Write(name, HdlLanguage.Verilog, templates)
                )
            );
        }

        return [.. views];
    }
}
