using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// |f(jw)|^2 up to a factor: the numerator of psi, a polynomial in x = w^2 that is never negative for x >= 0. Sizing
/// tries many and needs only their values, so the roots are found when first asked for.
/// </summary>
internal abstract class Numerator
{
    private ImmutableArray<Complex>? _zeros;

    /// <summary>The degree in x.</summary>
    public abstract int Order { get; }

    /// <summary>The roots of f, none in the right half plane, as <see cref="Roots"/> keeps them.</summary>
    public ImmutableArray<Complex> FindZeros() => _zeros ??= [.. SolveForZeros()];

    /// <inheritdoc cref="Characteristic.EdgeStart"/>
    public virtual double EdgeStart => 0;

    /// <inheritdoc cref="Characteristic.Landmarks"/>
    public virtual ImmutableArray<double> Landmarks => [];

    /// <summary>The natural logarithm of the numerator at x = w^2.</summary>
    public abstract double LogAt(double x);

    protected abstract IEnumerable<Complex> SolveForZeros();
}
