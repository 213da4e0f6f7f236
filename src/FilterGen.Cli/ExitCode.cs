namespace FilterGen.Cli;

internal enum ExitCode
{
    Passed = 0,

    /// <summary>A check failed, or the request cannot be met.</summary>
    Failed = 1,

    BadInput = 2,

    ToolMissing = 3,
}
