using System.Numerics;
using System.Runtime.CompilerServices;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>How well a network can keep its limits.</summary>
/// <param name="Margin">
/// The least ratio of a limit to the squared gain, with the best last multiply. The limits hold if it is 1 or more.
/// </param>
/// <param name="MinGain">The range of last multiplies that keep them.</param>
/// <param name="MaxGain">Its other end.</param>
internal readonly record struct Room(double Margin, double MinGain, double MaxGain);

/// <summary>
/// A network's response at each point of its limits, kept so that a change to one section is quick to try.
/// </summary>
internal sealed class NetworkResponse(Network network, GainLimits limits)
{
    private readonly Complex[][] _gains = [.. network.Parts.Select(_ => new Complex[limits.Points.Length])];

    // The whole response is _factor times that of the section in focus, plus _rest.
    private readonly Complex[] _factor = new Complex[limits.Points.Length];
    private readonly Complex[] _rest = new Complex[limits.Points.Length];

    // With the section that was last tried, and with the sign that the last multiply will have.
    private readonly Complex[] _whole = new Complex[limits.Points.Length];
    private readonly int _polarity = PolarityOf(network, limits);

    /// <summary>About how many operations it has taken.</summary>
    public double Work { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int part, Section section)
    {
        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        for (int i = 0; i < points.Length; i++)
        {
            _gains[part][i] = GainOf(section, points[i]);
        }

        Work += 30 * points.Length;
    }

    /// <summary>Makes this the section that <see cref="With"/> replaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Focus(int part)
    {
        int branch = network.Parts[part].Branch;
        Array.Fill(_factor, branch == 0 ? 1 : network.Sign);
        Array.Fill(_rest, branch == 0 ? network.Sign : 1);
        for (int other = 0; other < _gains.Length; other++)
        {
            Complex[] product = network.Parts[other].Branch == branch ? _factor : _rest,
                gains = _gains[other];
            for (int i = 0; i < product.Length && other != part; i++)
            {
                product[i] *= gains[i];
            }
        }

        Work += 6 * _gains.Length * _factor.Length;
    }

    /// <summary>Null as soon as the margin is seen to be under <paramref name="minMargin"/>.</summary>
    public Room? With(Section section, double minMargin)
    {
        if (limits.Error is not { } limit)
        {
            return WithinResponse(section, minMargin);
        }

        // The fidelity is the tighter limit as a rule, so it refuses sooner.
        GainRange faithful = GainsWithin(section, limit.Design.AsSpan(), limit.ErrorAt(minMargin));
        if (faithful.IsEmpty || WithinResponse(section, minMargin) is not { } room)
        {
            return null;
        }

        // Where the response's limits are missed, as they may be for a while, the two ends have changed places.
        var allowed = new GainRange(Math.Min(room.MinGain, room.MaxGain), Math.Max(room.MinGain, room.MaxGain));
        faithful = faithful.Intersect(allowed);
        if (faithful.IsEmpty)
        {
            return null;
        }

        // The gains that do as well as the middle one lie closer around the best, so their middle is better still.
        double error = limit.Error(_whole, faithful.Middle);
        GainRange closer = limit.GainsWithin(_whole, error).Intersect(allowed);
        error = closer.IsEmpty ? error : limit.Error(_whole, closer.Middle);
        GainRange gains = limit.GainsWithin(_whole, limit.MaxError).Intersect(allowed);
        Work += 40 * _whole.Length;
        return new(Math.Min(room.Margin, limit.MarginAt(error)), gains.Least, gains.Most);
    }

    /// <summary>
    /// 1 or -1: the sign of the last multiply with which the network's ideal coefficients give the design.
    /// </summary>
    private static int PolarityOf(Network network, GainLimits limits)
    {
        if (limits.Error is not { Design: var design })
        {
            return 1;
        }

        int peak = design.Index().MaxBy(point => point.Item.Magnitude).Index;
        double cycles = double.Atan2Pi(limits.Points[peak].Sin, limits.Points[peak].Cos);
        var ideal = new RoundedNetwork(network, [.. network.Parts.Select(part => part.Layout.Ideal)], Gain: 1);
        return (ideal.At(cycles) / design[peak]).Real < 0 ? -1 : 1;
    }

    /// <summary>The last multiplies that keep the error within a radius. It stops once there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GainRange GainsWithin(Section section, ReadOnlySpan<Complex> design, double radius)
    {
        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        GainRange gains = radius > 0 && section.IsStable ? GainRange.All : GainRange.None;
        int i = 0;
        for (; !gains.IsEmpty && i < points.Length; i++)
        {
            _whole[i] = _polarity * ((_factor[i] * GainOf(section, points[i])) + _rest[i]);
            gains = gains.Intersect(ErrorLimit.GainsWithin(_whole[i], design[i], radius));
        }

        Work += 300 + (40 * i);
        return gains;
    }

    /// <summary>The same as <see cref="With"/> for the response guarantee alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Room? WithinResponse(Section section, double minMargin)
    {
        double least = 0,
            most = double.PositiveInfinity,
            trough = double.PositiveInfinity,
            crest = 0,
            ratio = minMargin * minMargin,
            variation = limits.MaxVariation / minMargin;
        double tangent = 0,
            maxTangent = limits.MaxTangent * (1 - Math.Log(minMargin, limits.PhaseMargin));
        ReadOnlySpan<GainLimit> points = limits.Points.AsSpan();
        bool holds = section.IsStable;
        int i = 0;
        for (; holds && i < points.Length; i++)
        {
            Complex gain = (_factor[i] * GainOf(section, points[i])) + _rest[i];
            double power = (gain.Real * gain.Real) + (gain.Imaginary * gain.Imaginary);
            most = double.MinNative(most, points[i].Most / power);
            if (points[i].Least > 0)
            {
                (least, trough, crest) = (
                    double.MaxNative(least, points[i].Least / power),
                    double.MinNative(trough, power),
                    double.MaxNative(crest, power)
                );
                Complex turned = gain * points[i].Turn;
                tangent =
                    turned.Imaginary == 0
                        ? tangent
                        : double.MaxNative(tangent, Math.Abs(turned.Imaginary / turned.Real));
            }

            holds =
                power < double.PositiveInfinity
                && trough > 0
                && most >= least * ratio
                && crest <= variation * trough
                && tangent <= maxTangent;
        }

        Work += 300 + (40 * i);
        double margin = Math.Min(
            Math.Min(Math.Sqrt(most / least), limits.MaxVariation * trough / crest),
            Math.Pow(limits.PhaseMargin, 1 - (tangent / limits.MaxTangent))
        );
        return holds ? new(margin, Math.Sqrt(least), Math.Sqrt(most)) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex GainOf(in Section section, in GainLimit point)
    {
        (Complex top, Complex bottom) = section.Parts(point.Sin, point.Cos);
        return top
            * Complex.Conjugate(bottom)
            * (1 / ((bottom.Real * bottom.Real) + (bottom.Imaginary * bottom.Imaginary)));
    }
}
