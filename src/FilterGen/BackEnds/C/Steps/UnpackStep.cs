using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>Makes a sample of each bit of a PDM stream, for a first kernel that no table serves.</summary>
internal sealed class UnpackStep(StepContext context) : CStep
{
    // Taking a bit out, and making 1 or -1 of it.
    private const double AddsForABit = 3;

    public override RateChange Rate => new(PdmTableStep.BitsInAByte, 1);

    public override ValueRange OutputRange => new(-1, 1);

    public override double Price =>
        Rate.Up * ((AddsForABit * context.Prices.Add) + context.Prices.Spill + context.TurnPrice);

    public override long StateBytes => 1;

    public override StepView BuildView(StepWriter writer) =>
        new View(writer) { Comment = ["Each bit of the stream becomes a sample of 1 or -1."] };

    private sealed class View(StepWriter writer) : StepView(writer, "bits");
}
