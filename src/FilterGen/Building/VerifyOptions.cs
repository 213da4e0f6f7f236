using FilterGen.Verification;

namespace FilterGen.Building;

/// <summary>What <c>verify</c> adds to a build.</summary>
/// <param name="Runner">Runs the outside tools.</param>
/// <param name="Existing">Whether to check the files already in the folder, and leave them as they are.</param>
/// <param name="Recording">A file of the user's own samples, to run as well.</param>
internal sealed record VerifyOptions(ToolRunner Runner, bool Existing = false, string? Recording = null);
