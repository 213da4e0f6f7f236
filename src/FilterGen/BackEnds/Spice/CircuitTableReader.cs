using FilterGen.Circuits;
using FilterGen.Design.Families;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Spice;

/// <summary>Reads the table of a circuit target.</summary>
/// <param name="table">The table.</param>
/// <param name="filter">Null where [filter] has faults of its own.</param>
internal sealed class CircuitTableReader(TableReader table, PrototypeFilter? filter)
{
    private const double MinSourceOhms = 1e-3;

    private static readonly Unit Load = Unit.Ohm with { Noun = "a resistance or \"open\"" };

    public static ImmutableArray<string> Keys { get; } =
    [
        "source",
        "load",
        "first",
        "topology",
        "inductance",
        "series",
        "inductor_q",
        "capacitor_q",
        "q_frequency",
        "insertion_loss",
        "part_tolerance",
        "trials",
        "tolerance",
    ];

    /// <summary>
    /// A line or a fractional section has its parts and its ends from [filter]. The ends may be repeated here.
    /// </summary>
    public static CircuitOptions ReadForTwoPort(TableReader table, TwoPort port)
    {
        foreach (string key in Keys.Where(table.Has).Except(port is Line ? ["tolerance", "topology"] : ["tolerance"]))
        {
            if (key is not ("source" or "load"))
            {
                table.Reject(
                    key,
                    $"this key has no effect with family {port.FamilyKey}, whose parts follow from [filter]. Remove it."
                );
            }
            else if (
                (key == "source" ? port.Ends.SourceOhms : port.Ends.LoadOhms) is var ohms
                && SharedKeys.ReadEnd(table, key, ohms) != ohms
            )
            {
                table.Reject(
                    key,
                    $"with family {port.FamilyKey} the ends are part of the filter, "
                        + $"whose {key} is {Ends.Describe(ohms)}. Remove this key, or set it in [filter]."
                );
            }
        }

        return new()
        {
            ToleranceDb = table.Measure(
                "tolerance",
                Unit.Decibel,
                SharedKeys.MinToleranceDb,
                SharedKeys.MaxToleranceDb
            ),
            WantsCells = port is Line && table.Choice("topology", ["auto", "cells"]) == "cells",
        };
    }

    public CircuitOptions Read()
    {
        var options = new CircuitOptions(
            table.Measure("source", Unit.Ohm, 0, 1e9) ?? CircuitOptions.DefaultOhms,
            table.HasWord("load", "open") ? double.PositiveInfinity : table.Measure("load", Load, 1e-6, 1e12),
            table.Choice<Placement>("first")
        )
        {
            Topology = table.Choice<Topology>("topology") ?? default,
            Inductance = table.Measure("inductance", Unit.Henry, 1e-15, 1e6),
            Series = table.Choice("series", StandardSeries.Names) is { } series ? StandardSeries.Named(series) : null,
            InductorQ = table.Measure("inductor_q", Unit.Plain, 1, 1e9),
            CapacitorQ = table.Measure("capacitor_q", Unit.Plain, 1, 1e9),
            QFrequencyHz = table.Measure("q_frequency", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz),
            InsertionLossDb = table.Measure("insertion_loss", Unit.Decibel, 0, 60) ?? 0,
            PartTolerance = table.Share("part_tolerance", maxPercent: 25),
            Trials = table.Integer("trials", 1, 1_000_000) ?? CircuitOptions.DefaultTrials,
            ToleranceDb = table.Measure("tolerance", Unit.Decibel, 1e-4, 20),
        };

        CheckEnds(options);
        if (options.Topology == Topology.Coupled)
        {
            CheckCoupled(options);
        }

        table.RejectUnused(
            "inductance",
            table.Has("topology") && !table.HasWord("topology", "ladder"),
            "topology is coupled"
        );
        bool isLossy = table.Has("inductor_q") || table.Has("capacitor_q");
        table.RejectUnused("q_frequency", isLossy, "there is an inductor_q or a capacitor_q");
        table.RejectUnused(
            "insertion_loss",
            isLossy && filter is not { Mask: null },
            "there is a mask, and an inductor_q or a capacitor_q"
        );
        table.RejectUnused("trials", table.Has("part_tolerance"), "there is a part_tolerance");
        if (table.Has("tolerance") && filter?.Mask is not null)
        {
            table.Reject("tolerance", SharedKeys.ToleranceBesideMask);
        }
        else
        {
            table.RejectUnused(
                "tolerance",
                table.Has("series") || table.Has("part_tolerance"),
                "there is a series or a part_tolerance"
            );
        }

        return options;
    }

    private void CheckEnds(CircuitOptions options)
    {
        if (options.SourceOhms is > 0 and < MinSourceOhms)
        {
            table.Reject(
                "source",
                Invariant($"this must be {MinSourceOhms} ohm or more. For an ideal source, write 0.")
            );
        }
        else if (options is { SourceOhms: 0, LoadOhms: double.PositiveInfinity })
        {
            table.Reject(
                "load",
                "with a source of 0 ohm and an open load, nothing would damp the ladder. Give one end a resistance."
            );
        }
    }

    private void CheckCoupled(CircuitOptions options)
    {
        table.RejectUnused("first", isUsed: false, "topology is ladder");
        string? fault =
            filter is { Band: not Band.Bandpass }
                ? "only a band-pass can be made of coupled resonators. Remove this key."
            : filter?.Family is { StopbandRipples: true } or PolynomialFamily { Zeros.Count: > 0 }
                ? "coupled resonators have no finite transmission zeros. Use a family without them, such as chebyshev1."
            : options.IsSinglyTerminated
                ? "coupled resonators need a resistance at each end. Give the source and the load one."
            : null;
        if (fault is not null)
        {
            table.Reject("topology", fault);
        }
    }
}
