using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Writes a turn of NAME_channel's loop, in which the samples of one channel stand stride apart.</summary>
/// <param name="plan">The loop.</param>
/// <param name="calls">A sample's way through the filter.</param>
/// <param name="writer">Writes calls.</param>
internal sealed class FramesWriter(FramePlan plan, SampleCalls calls, CWriter writer)
{
    /// <summary>How many samples beyond the first of a turn each of those stands that a store cannot reach.</summary>
    public ImmutableArray<int> FarOffsets =>
        [.. Enumerable.Range(plan.NearPlaces, plan.Unroll - plan.NearPlaces).Select(place => place * plan.Channels)];

    /// <param name="graphFunction">The function that takes a value through the graph, without NAME_.</param>
    /// <param name="graphState">The address of the graph's states; null if it has none.</param>
    /// <param name="hint">A call to go before each sample; null for none.</param>
    public ImmutableArray<string> Turn(string graphFunction, string? graphState, string? hint)
    {
        List<string> statements = [];
        for (int place = 0; place < plan.Unroll; place++)
        {
            if (hint is not null)
            {
                statements.Add($"{hint};");
            }

            if (place < plan.NearPlaces)
            {
                string index = place == 0 ? "0" : Invariant($"{place} * stride");
                statements.Add($"out[{index}] = {Filtered($"in[{index}]")};");
            }
            else
            {
                // The offset is read again after the arithmetic, so that it takes no register meanwhile.
                string offset = Invariant($"offsets[{place - plan.NearPlaces}]");
                statements.Add($"y = {Filtered(writer.Call("read_at", "in", offset).Text)};");
                statements.Add($"{writer.Call("write_at", "out", offset, "y").Text};");
            }
        }

        return [.. statements];

        string Filtered(string input) => calls.ThroughFilter(input, graphState, graphFunction).Text;
    }
}
