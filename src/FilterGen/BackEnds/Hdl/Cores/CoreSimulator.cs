using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Runs a core clock by clock. Each derived class mirrors a frame that is written in the templates.</summary>
internal abstract class CoreSimulator(Core core) : IStreamSimulator
{
    private readonly Func<int, int>[] _inputStages = [.. core.Chain.Front.Select(kernel => kernel.StartInputStage())];

    public abstract bool IsReady { get; }

    public abstract int? Output { get; }

    protected LogicSimulator Nets { get; } = new(core.Logic);

    public void Clock(int? input, bool outputReady)
    {
        int? taken = input is { } sample && IsReady ? Take(sample) : null;
        Advance(taken, outputReady);
    }

    /// <summary>Runs one rising edge of all but the input stage.</summary>
    /// <param name="taken">What an input beat brings out of the input stage; null without a beat.</param>
    /// <param name="outputReady">The port m_axis_tready.</param>
    protected abstract void Advance(int? taken, bool outputReady);

    private int Take(int sample)
    {
        foreach (Func<int, int> stage in _inputStages)
        {
            sample = stage(sample);
        }

        return sample;
    }
}
