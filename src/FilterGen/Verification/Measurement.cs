namespace FilterGen.Verification;

/// <summary>
/// A figure that a real tool gave while it ran a check. Each back end defines and reads its own kinds.
/// </summary>
internal abstract record Measurement;
