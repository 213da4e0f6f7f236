namespace FilterGen.Reports;

/// <summary>The blocks that templates/report/report.sbn can show for a target. It leaves out those not set.</summary>
internal sealed record PageDetails
{
    /// <summary>The view for datapath.sbn.</summary>
    public object? Datapath { get; init; }

    /// <summary>The view for steps.sbn, which stands in for datapath.sbn where the sample rate changes.</summary>
    public object? Steps { get; init; }

    /// <summary>The view for circuit.sbn.</summary>
    public object? Circuit { get; init; }

    /// <summary>For files.sbn, how many interleaved channels the code takes; null if it takes none.</summary>
    public int? Channels { get; init; }

    /// <summary>The rows of a plain table of parts.</summary>
    public string[][] Parts { get; init; } = [];
}
