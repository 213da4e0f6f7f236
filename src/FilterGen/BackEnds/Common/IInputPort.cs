using System.Numerics;

namespace FilterGen.BackEnds.Common;

/// <summary>What a circuit looks like from its source.</summary>
internal interface IInputPort
{
    /// <summary>The impedance in ohms, with the load connected.</summary>
    Complex ImpedanceAt(double hertz);

    double ReturnLossDbAt(double hertz);
}
