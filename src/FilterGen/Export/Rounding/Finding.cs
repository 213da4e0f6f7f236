using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.Export.Rounding;

/// <summary>Something that rounding does to the filter. It is said both in the file and on standard error.</summary>
/// <param name="Text">Sentences; the first starts in lower case, as messages do.</param>
/// <param name="IsWarning">Whether it calls for action.</param>
internal sealed record Finding(string Text, bool IsWarning = false)
{
    /// <summary>As lines of a comment.</summary>
    public IEnumerable<string> Lines =>
        Commentary.Wrapped(IsWarning ? $"Warning: {Text}" : char.ToUpperInvariant(Text[0]) + Text[1..]);

    /// <summary>What a filter's rounded response must keep, to follow "the".</summary>
    public static string LimitOf(FilterRequest filter) =>
        filter switch
        {
            { Mask: not null } => "mask",
            { StatesLimits: true } => "limits",
            _ => "tolerance",
        };

    public static Finding OfResponse(FilterRequest filter, ResponseGuarantee response, string remedy)
    {
        string limit = LimitOf(filter);
        return response.Holds
            ? new($"the quantised filter meets the {limit}: {response.Detail}.")
            : new($"the quantised filter misses the {limit}: {response.Detail}. {remedy}", IsWarning: true);
    }
}
