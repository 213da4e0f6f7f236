using FilterGen.Design.Digital;

namespace FilterGen;

/// <summary>
/// y[n] = B0 x[n] + B1 x[n-Period] - A1 y[n-Period], with the feedback subtracted as in SciPy and MATLAB.
/// </summary>
public readonly struct CombSection
{
    private readonly Section _section;

    internal CombSection(Comb comb)
    {
        Period = comb.Period;
        _section = comb.Section;
    }

    /// <summary>The delay in samples, which is the sample rate over the fundamental.</summary>
    public int Period { get; }

    /// <summary>The weight of x[n].</summary>
    public double B0 => _section.B0;

    /// <summary>The weight of x[n-Period].</summary>
    public double B1 => _section.B1;

    /// <summary>The weight of y[n-Period], which is subtracted.</summary>
    public double A1 => _section.A1;
}
