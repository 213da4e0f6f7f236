using FilterGen.Design.Multirate;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs.Filters;

namespace FilterGen.Specs;

/// <summary>
/// Reads [filter] or the [[filter]] tables: what the stages share and what names them. Each stage's other keys are read
/// as they would be alone.
/// </summary>
/// <param name="document">The whole specification.</param>
/// <param name="problems">Where it records faults.</param>
/// <param name="folder">Where a relative path starts.</param>
/// <param name="forComparison">Whether only a mask is needed, and no family.</param>
internal sealed class ChainReader(TomlTable document, Problems problems, string folder, bool forComparison)
{
    private readonly ImmutableArray<TomlTable> _written = StageTables.In(document);
    private readonly bool _takesNames = StageTables.AreListed(document);

    public WrittenChain Read()
    {
        if (!HasUsableTables())
        {
            return new(Tables: [], Stages: []);
        }

        Problems[] faults = [.. _written.Select(FaultsOf)];
        ImmutableArray<TableReader> tables =
        [
            .. _written.Select(
                (stage, i) => new TableReader(stage, StageTables.PathOf(i + 1, _written.Length), faults[i])
            ),
        ];
        FilterTableReader[] readers =
        [
            .. tables.Select((table, i) => new FilterTableReader(table, faults[i], folder, forComparison, _takesNames)),
        ];
        if (tables.Length > 1 && !HasSampleRate(tables))
        {
            // Nearly every other check needs the rate.
            Array.ForEach(readers, reader => reader.RejectUnknownKeys());
            return new(tables, Stages: []);
        }

        ImmutableArray<StageRate> rates = new ChainRates(tables).Read();
        ShareSampleRate();
        WrittenFilter?[] stages = [.. readers.Select((reader, i) => ReadStage(reader, i, rates))];
        return new(tables, stages.Contains(null) ? [] : [.. stages.OfType<WrittenFilter>()]);
    }

    private WrittenFilter? ReadStage(FilterTableReader reader, int index, ImmutableArray<StageRate> rates)
    {
        if (index > rates.Length)
        {
            // An earlier stage's change of rate is wrong, so the rate here is not known.
            reader.RejectUnknownKeys();
            return null;
        }

        // Stages are multiplied together as coefficients, so one of several, or one that changes the rate, needs some.
        WrittenFilter? stage = reader.Read(index < rates.Length ? rates[index] : null);
        bool needsCoefficients = _written.Length > 1 || stage is { Table.Rate.Own.Changes: true };
        if (needsCoefficients && stage?.Request.DigitalObstacle is { } obstacle)
        {
            stage.Table.Table.Reject(obstacle.Key, obstacle.Message);
            return null;
        }

        return stage;
    }

    private Problems FaultsOf(TomlTable stage, int index) =>
        StageTables.SubjectOf(index + 1, StageTables.NameOf(stage), _written.Length) is { } subject
            ? problems.About(subject, stage.Lines)
            : problems;

    private bool HasUsableTables()
    {
        TableKey key = SpecificationKeys.FilterTable;
        var root = new TableReader(document, "", problems);
        if (!root.Has(key))
        {
            root.Reject(key, $"this table is missing. {key.HintIfMissing}");
        }
        else if (_written.IsEmpty)
        {
            root.Reject(key, $"this must be a table. Write [{key}] on a line of its own.");
        }
        else if (_written[0].Entries.GetValueOrDefault("1") is TomlTable numbered)
        {
            problems.Add(numbered.Origin, $"{key}.1", $"stages are not numbered here. Write [[{key}]] over each.");
        }
        else if (_written.Length > FilterChain.MaxStages)
        {
            problems.Add(
                _written[FilterChain.MaxStages].Origin,
                StageTables.PathOf(FilterChain.MaxStages + 1, _written.Length),
                Invariant($"there are {_written.Length} stages, and a chain may have {FilterChain.MaxStages}. ")
                    + "Use fewer, or split the chain between specifications."
            );
        }
        else if (forComparison && _written.Length > 1)
        {
            root.Reject(
                key,
                Invariant($"families are compared on one mask, and this is a chain of {_written.Length} stages. ")
                    + "Put the stage to compare in a specification of its own, with the sample_rate."
            );
        }
        else
        {
            return true;
        }

        return false;
    }

    /// <summary>Asks the first of several stages for the rate.</summary>
    private static bool HasSampleRate(ImmutableArray<TableReader> tables)
    {
        QuantityKey key = SharedKeys.SampleRate;
        if (!tables[0].Has(key))
        {
            string remedy = tables.Any(table => table.Has(key))
                ? "Move it here from the later stage."
                : "Add it, like sample_rate = \"48 kHz\".";
            tables[0].RejectMissing(key, $"A chain is digital, and its first stage gives the rate. {remedy}");
        }

        return tables[0].Read(key) is not null;
    }

    /// <summary>Gives every stage the first one's key, from which its own rate follows.</summary>
    private void ShareSampleRate()
    {
        string key = SharedKeys.SampleRate.Name;
        foreach (TomlTable stage in _written.Skip(1))
        {
            stage.Entries[key] = _written[0].Entries[key];
        }
    }
}
