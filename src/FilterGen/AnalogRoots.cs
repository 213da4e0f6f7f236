using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen;

/// <summary>
/// H(s) = k times the product of (s - zero), over the product of (s - pole), with s in rad/s. Both of each conjugate
/// pair are listed.
/// </summary>
public sealed class AnalogRoots
{
    internal AnalogRoots(PoleZeroDesign design)
    {
        double scale = Math.Tau * design.ScaleHz;
        Zeros = [.. Roots.WithConjugates(design.Zeros).Select(zero => zero * scale)];
        Poles = [.. Roots.WithConjugates(design.Poles).Select(pole => pole * scale)];
        Log10Gain = (design.LogGain / Math.Log(10)) + (design.ZerosAtInfinity * Math.Log10(scale));
    }

    /// <summary>The number of poles. A band filter's is twice its specification's <c>order</c>.</summary>
    public int Order => Poles.Count;

    /// <summary>The finite zeros.</summary>
    public IReadOnlyList<Complex> Zeros { get; }

    /// <summary>The poles, all in the left half plane.</summary>
    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>The logarithm of k, because k itself overflows a double at high orders and frequencies.</summary>
    public double Log10Gain { get; }
}
