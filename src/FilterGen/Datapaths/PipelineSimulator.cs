namespace FilterGen.Datapaths;

/// <summary>
/// The generated hardware, clock by clock: a register for the input and after each stage, all moving together, and a
/// skid register that catches the last one when the output stalls. Ready therefore never depends on the stall in the
/// same clock.
/// </summary>
internal sealed class PipelineSimulator(FixedPointFilter filter)
{
    // Which registers hold a sample. Their values are the interpreter's nodes.
    private readonly bool[] _valid = new bool[Latency(filter.Datapath)];
    private readonly DatapathInterpreter _arithmetic = new(filter.Datapath);
    private int? _skid;

    /// <summary>s_axis_tready.</summary>
    public bool IsReady => _skid is null;

    /// <summary>m_axis_tdata, or null while m_axis_tvalid is low.</summary>
    public int? Output => _skid ?? (_valid[^1] ? _arithmetic.Output : null);

    /// <summary>Clocks from an input beat to its output beat, without stalls.</summary>
    public static int Latency(Datapath datapath) => datapath.Stages.Length + 1;

    /// <summary>One rising edge.</summary>
    /// <param name="input">s_axis_tdata, or null while s_axis_tvalid is low.</param>
    /// <param name="outputReady">m_axis_tready.</param>
    public void Clock(int? input, bool outputReady)
    {
        bool advance = IsReady;
        _skid = outputReady ? null : Output;
        if (advance)
        {
            for (int stage = _valid.Length - 2; stage >= 0; stage--)
            {
                _valid[stage + 1] = _valid[stage];
                if (_valid[stage])
                {
                    _arithmetic.StepStage(stage);
                }
            }

            _valid[0] = input is not null;
            if (input is { } sample)
            {
                _arithmetic.Take(sample);
            }
        }
    }
}
