using System.Numerics;

namespace FilterGen.Reports.Charts;

/// <summary>A complex gain by frequency. A reference is drawn wide and grey, under the others.</summary>
internal sealed record Trace(string Name, Func<double, Complex> Gain, bool IsReference = false);
