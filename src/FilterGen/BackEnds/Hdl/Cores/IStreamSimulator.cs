namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Runs a module with AXI4-Stream ports, clock by clock.</summary>
internal interface IStreamSimulator
{
    /// <summary>The port s_axis_tready.</summary>
    bool IsReady { get; }

    /// <summary>The port m_axis_tdata, or null while m_axis_tvalid is low.</summary>
    int? Output { get; }

    /// <summary>Runs one rising edge.</summary>
    /// <param name="input">The port s_axis_tdata, or null while s_axis_tvalid is low.</param>
    /// <param name="outputReady">The port m_axis_tready.</param>
    void Clock(int? input, bool outputReady);
}
