using FilterGen.Design.Digital;

namespace FilterGen.Design.Requests;

/// <summary>Another design for a filter's mask, which a target may find cheaper to build.</summary>
/// <param name="Phrase">How it differs, such as "2 more taps".</param>
/// <param name="Design">Its coefficients.</param>
internal sealed record AlternativeDesign(string Phrase, DigitalDesign Design);
