using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// One function in the C of a chain with changes of rate. It takes any number of inputs from an array, writes the
/// outputs that are then due to another, and returns their number. At rest every byte of its state is zero.
/// </summary>
internal abstract class CStep
{
    /// <summary>Its outputs for its inputs. An input of a PDM stream is a byte.</summary>
    public abstract RateChange Rate { get; }

    /// <summary>Holds its outputs, before any saturation.</summary>
    public abstract ValueRange OutputRange { get; }

    /// <summary>The price for each input, in long calls.</summary>
    public abstract double Price { get; }

    public abstract long StateBytes { get; }

    public virtual long TableBytes => 0;

    /// <summary>The shift that makes most of its outputs of a word.</summary>
    public virtual int LastShift => 0;

    public abstract StepView BuildView(StepWriter writer);
}
