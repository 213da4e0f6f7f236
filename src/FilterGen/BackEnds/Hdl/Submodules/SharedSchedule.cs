using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>The time that some steps take on shared multipliers, which work on one sum at a time.</summary>
/// <param name="Steps">In the order of the chain.</param>
/// <param name="Lanes">The number of multipliers.</param>
/// <param name="Depth">The clocks from their factors to the sum of their products.</param>
internal sealed record SharedSchedule(ImmutableArray<StepProgram> Steps, int Lanes, int Depth)
{
    // A sum is chosen, its first row is fetched, its last product is added, and it is stored.
    private const int ClocksAroundASum = 4;

    /// <summary>Whether any sum goes back to the memory, which it can do only in a clock without an input.</summary>
    public bool StoresSums => Steps is not [{ HasInnerSums: false }];

    /// <summary>
    /// How many inputs may wait, as a power of two. They come evenly while the work comes in bursts, and the longest
    /// burst is when every step has a sum due at once.
    /// </summary>
    public int Backlog
    {
        get
        {
            double burst = 0;
            double forAnInput = 0;
            foreach (StepProgram step in Steps.Reverse())
            {
                double round = step.Sums.Sum(sum => ClocksOf(step, sum) + (sum.IsInner ? 0 : forAnInput));
                forAnInput = round / step.Inputs;
                burst += forAnInput * step.MostAwaited;
            }

            return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(burst / ClocksPerInput(0)) + 1);
        }
    }

    public int RowsOf(StoredSum sum) => (sum.Products.Length + Lanes - 1) / Lanes;

    /// <inheritdoc cref="Submodule.ClocksPerInput"/>
    public double ClocksPerInput(double clocksPerOutput)
    {
        double forAnInput = 0;
        foreach (StepProgram step in Steps.Reverse())
        {
            double ForOutput(int clocks) => IsLast(step) ? Math.Max(clocks, clocksPerOutput) : clocks + forAnInput;
            forAnInput =
                step.Sums.Sum(sum => sum.IsInner ? ClocksOf(step, sum) : ForOutput(ClocksOf(step, sum))) / step.Inputs;
        }

        return Math.Max(forAnInput, StoresSums ? 2 : 1);
    }

    private bool IsLast(StepProgram step) => ReferenceEquals(step, Steps[^1]);

    /// <summary>A sum that goes to the memory may have to let an input go first.</summary>
    private int ClocksOf(StepProgram step, StoredSum sum) =>
        RowsOf(sum) + Depth + ClocksAroundASum + (sum.IsInner || !IsLast(step) ? 1 : 0);
}
