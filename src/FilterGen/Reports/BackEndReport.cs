using System.Text.Json.Nodes;
using FilterGen.Reports.Charts;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>What one kind of target puts in the summary, in report.json and in report.html.</summary>
internal abstract class BackEndReport
{
    /// <summary>How well it does, in a line; empty where there is nothing to say.</summary>
    public abstract string Accuracy { get; }

    /// <summary>Whether any input saturates its output.</summary>
    public virtual Saturation Saturation => Saturation.None;

    /// <summary>The curves that it adds to the plots of the designs.</summary>
    /// <param name="targetName">The label for them.</param>
    public virtual IEnumerable<Overlay> Overlays(string targetName) => [];

    /// <summary>What it is built of, in a line.</summary>
    public abstract string Cost(ImmutableArray<Measurement> measured);

    /// <summary>Adds its keys to the target's object in report.json.</summary>
    public abstract void AddJson(JsonObject json, ImmutableArray<Measurement> measured);

    /// <summary>What the templates show under the target's heading in report.html.</summary>
    /// <param name="filterName">The specification's name.</param>
    /// <param name="id">A prefix that makes the ids in its plots unique on the page.</param>
    public abstract PageDetails Details(string filterName, string id);

    /// <summary>Joins the phrases that are not null.</summary>
    protected static string Line(params string?[] phrases) => string.Join(", ", phrases.OfType<string>());
}
