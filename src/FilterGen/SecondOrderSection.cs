using FilterGen.Design.Digital;

namespace FilterGen;

/// <summary>
/// y[n] = B0 x[n] + B1 x[n-1] + B2 x[n-2] - A1 y[n-1] - A2 y[n-2], with the feedback subtracted as in SciPy and MATLAB.
/// In a section of first order, B2 and A2 are 0.
/// </summary>
public readonly struct SecondOrderSection
{
    private readonly Section _section;

    internal SecondOrderSection(Section section) => _section = section;

    /// <summary>The weight of x[n].</summary>
    public double B0 => _section.B0;

    /// <summary>The weight of x[n-1].</summary>
    public double B1 => _section.B1;

    /// <summary>The weight of x[n-2].</summary>
    public double B2 => _section.B2;

    /// <summary>The weight of y[n-1], which is subtracted.</summary>
    public double A1 => _section.A1;

    /// <summary>The weight of y[n-2], which is subtracted.</summary>
    public double A2 => _section.A2;
}
