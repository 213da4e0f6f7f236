using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Common;

/// <summary>
/// A kind of output, such as C. Shared code reaches a back end only through this interface and the objects that follow
/// from it: a target file gives a <see cref="Target"/>, a specification's table for that target gives a
/// <see cref="TargetRequest"/>, and the request's search gives a <see cref="Realisation"/>.
/// </summary>
internal interface IBackEnd
{
    /// <summary>The value of <c>kind</c> in its target files.</summary>
    string Kind { get; }

    /// <summary>Its name with an article, to stand before "target" in a message: "a C".</summary>
    string Noun { get; }

    /// <summary>What it builds, as a sentence for editors to show at a target's table.</summary>
    string Description { get; }

    /// <summary>The keys of a specification's [target.NAME] table, by where they apply.</summary>
    ImmutableArray<KeyGroup> TableKeys { get; }

    /// <summary>The keys that its target files have beyond those of every target.</summary>
    TargetFileKeys FileKeys { get; }

    /// <summary>Completes a target with the back end's own keys. Faults are recorded in the table.</summary>
    Target ReadTarget(TargetFile common, TableReader file);

    /// <summary>Completes a [run.NAME] table of a target file with the back end's own keys.</summary>
    ToolRun ReadRun(ToolRun common, TableReader table);
}
