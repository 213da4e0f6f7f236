using FilterGen.Circuits;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using static FilterGen.BackEnds.Spice.LadderKeys;

namespace FilterGen.BackEnds.Spice;

/// <summary>Reads the table of a circuit target that builds a ladder: each key alone, then which go together.</summary>
/// <param name="table">The table.</param>
/// <param name="filter">Null where [filter] has faults of its own.</param>
internal sealed class LadderTableReader(TableReader table, PrototypeFilter? filter)
{
    public CircuitOptions Read()
    {
        var options = new CircuitOptions(table.ReadOrDefault(Source), table.Read(Load), table.Read(First))
        {
            Topology = table.ReadOrDefault(TopologyKey),
            Inductance = table.Read(Inductance),
            Series = table.Read(Series) is { } series ? StandardSeries.Named(series) : null,
            InductorQ = table.Read(InductorQ),
            CapacitorQ = table.Read(CapacitorQ),
            QFrequencyHz = table.Read(QFrequency),
            InsertionLossDb = table.ReadOrDefault(InsertionLoss),
            PartTolerance = table.Read(PartTolerance),
            Trials = table.ReadOrDefault(Trials),
            ToleranceDb = table.Read(Tolerance),
        };

        CheckEnds(options);
        if (options.Topology == Topology.Coupled)
        {
            CheckCoupled(options);
        }

        RejectKeysWithoutEffect();
        return options;
    }

    private void CheckEnds(CircuitOptions options)
    {
        if (options.SourceOhms is > 0 and < MinSourceOhms)
        {
            table.Reject(Source, Invariant($"this must be {MinSourceOhms} ohm or more. For an ideal source, write 0."));
        }
        else if (options is { SourceOhms: 0, LoadOhms: double.PositiveInfinity })
        {
            table.Reject(
                Load,
                "with a source of 0 ohm and an open load, nothing would damp the ladder. Give one end a resistance."
            );
        }
    }

    private void CheckCoupled(CircuitOptions options)
    {
        table.RejectUnless(First, conditionHolds: false);
        if (filter is { Band: not Band.Bandpass })
        {
            table.Reject(TopologyKey, "only a band-pass can be made of coupled resonators. Remove this key.");
        }
        else if (filter?.Family is { StopbandRipples: true } or PolynomialFamily { Zeros.Count: > 0 })
        {
            table.Reject(
                TopologyKey,
                "coupled resonators have no finite transmission zeros. Use a family without them, such as chebyshev1."
            );
        }
        else if (options.IsSinglyTerminated)
        {
            table.Reject(
                TopologyKey,
                "coupled resonators need a resistance at each end. Give the source and the load one."
            );
        }
    }

    /// <summary>A key with a wrong value still counts as there, so that its fault is not reported twice.</summary>
    private void RejectKeysWithoutEffect()
    {
        bool mayBeCoupled = table.Has(TopologyKey) && !table.HasWord(TopologyKey.Name, nameof(Topology.Ladder));
        bool isLossy = table.Has(InductorQ) || table.Has(CapacitorQ);
        bool mayHaveMask = filter is not { Mask: null };
        table.RejectUnless(Inductance, mayBeCoupled);
        table.RejectUnless(QFrequency, isLossy);
        table.RejectUnless(InsertionLoss, isLossy && mayHaveMask);
        table.RejectUnless(Trials, table.Has(PartTolerance));
        if (table.Has(Tolerance) && filter?.Mask is not null)
        {
            table.Reject(Tolerance, SharedKeys.ToleranceBesideMask);
        }
        else
        {
            table.RejectUnless(Tolerance, table.Has(Series) || table.Has(PartTolerance));
        }
    }
}
