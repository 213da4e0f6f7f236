using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>A scheme whose transitions put the corners where they belong, and its design.</summary>
internal sealed record PlacedTransitions(ToleranceScheme Scheme, FirCandidate Design);

/// <summary>
/// Moves transitions of a given width until the amplitude at each corner is right, by fixed-point iteration. A position
/// in a transition runs from 0 at the passband edge to 1 at the stopband edge.
/// </summary>
/// <param name="method">How to design the taps.</param>
/// <param name="length">The number of taps.</param>
/// <param name="brickWall">The scheme with both edges of each transition on its corner.</param>
/// <param name="cornerAmplitude">The amplitude that each corner should have.</param>
/// <param name="firstPosition">A guess at the position of the corners.</param>
internal sealed class TransitionPlacement(
    FirMethod method,
    int length,
    ToleranceScheme brickWall,
    double cornerAmplitude,
    double firstPosition
)
{
    private const int MaxMoves = 30;
    private const double PositionTolerance = 1e-7;

    // Each width starts from the positions that the last one ended with.
    private double[] _cornerPositions = [.. brickWall.PassEdges.Select(_ => firstPosition)];

    /// <summary>Null where transitions of this width do not fit, or do not settle.</summary>
    public PlacedTransitions? TryPlace(double width)
    {
        double[] positions = _cornerPositions;
        for (int move = 0; move < MaxMoves; move++)
        {
            ToleranceScheme scheme = brickWall with
            {
                PassEdges = FrequenciesAt(0, positions, width),
                StopEdges = FrequenciesAt(1, positions, width),
            };
            if (!AreValid(scheme.PassEdges) || !AreValid(scheme.StopEdges))
            {
                return null;
            }

            FirCandidate design = method.Design(length, scheme);
            if (design.Taps.IsEmpty)
            {
                return null;
            }

            double[] misses = [.. positions.Select((position, i) => Miss(design, scheme, i, position))];
            if (misses.All(miss => Math.Abs(miss) < PositionTolerance))
            {
                _cornerPositions = positions;
                return new PlacedTransitions(scheme, design);
            }

            positions = [.. positions.Zip(misses, (position, miss) => position + miss)];
        }

        return null;
    }

    private static bool AreValid(ImmutableArray<double> edges) =>
        edges[0] > 0 && edges[^1] < ToleranceBand.Nyquist && edges[0] <= edges[^1];

    /// <summary>The frequency at one position in each transition, given the positions of their corners.</summary>
    private ImmutableArray<double> FrequenciesAt(double position, double[] cornerPositions, double width) =>
        [
            .. brickWall.PassEdges.Select(
                (corner, i) => corner + (TowardsStopband(i) * width * (position - cornerPositions[i]))
            ),
        ];

    /// <summary>1 where the stopband lies above a corner, and -1 where it lies below.</summary>
    private int TowardsStopband(int corner)
    {
        int outwards = corner == brickWall.PassEdges.Length - 1 ? 1 : -1;
        return brickWall.Band.IsInverted() ? -outwards : outwards;
    }

    /// <summary>
    /// How far beyond a corner's position the amplitude falls to the corner's; 0 where it is no higher to begin with.
    /// </summary>
    private double Miss(FirCandidate design, ToleranceScheme scheme, int transition, double cornerPosition)
    {
        bool IsAboveCorner(double position)
        {
            double cycles = double.Lerp(scheme.PassEdges[transition], scheme.StopEdges[transition], position);
            return Fir.Amplitude(design.Taps.AsSpan(), cycles) > cornerAmplitude;
        }

        double crossing = ScalarSearch.Boundary(IsAboveCorner, 0, 1, halvings: 50);
        return crossing > 0 ? crossing - cornerPosition : 0;
    }
}
