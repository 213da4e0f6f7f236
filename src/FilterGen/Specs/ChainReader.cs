using FilterGen.Design.Chains;
using FilterGen.Design.Multirate;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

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
        if (tables.Length > 1 && !ShareSampleRate(tables))
        {
            // Nearly every other check needs the rate.
            Array.ForEach(readers, reader => reader.RejectUnknownKeys());
            return new(tables, Stages: []);
        }

        WrittenFilter?[] stages = [.. readers.Select(ReadStage)];
        return new(tables, stages.Contains(null) ? [] : [.. stages.OfType<WrittenFilter>()]);
    }

    /// <summary>Stages are multiplied together as coefficients, so one of several must have some.</summary>
    private WrittenFilter? ReadStage(FilterTableReader reader)
    {
        WrittenFilter? stage = reader.Read();
        if (_written.Length > 1 && stage?.Request.DigitalObstacle is { } obstacle)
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

    /// <summary>Gives every stage the first one's rate. The result is false if there is none to give.</summary>
    private bool ShareSampleRate(ImmutableArray<TableReader> tables)
    {
        QuantityKey key = SharedKeys.SampleRate;
        if (!tables[0].Has(key))
        {
            string remedy = tables.Any(table => table.Has(key))
                ? "Move it here from the later stage."
                : "Add it, like sample_rate = \"48 kHz\".";
            tables[0].RejectMissing(key, $"A chain is digital, and its first stage gives the rate. {remedy}");
        }

        if (tables[0].Read(key) is not { } rate)
        {
            return false;
        }

        foreach ((TomlTable stage, TableReader table) in _written.Zip(tables).Skip(1))
        {
            if (table.Read(key) is { } own && !AreOneRate(own, rate))
            {
                table.Reject(
                    key,
                    $"this is {Quantity.Exact(own)} Hz, and the first stage sets {Quantity.Exact(rate)} Hz "
                        + "for the whole chain. Remove this key."
                );
            }

            stage.Entries[key.Name] = _written[0].Entries[key.Name];
        }

        return true;
    }

    /// <summary>One rate in two units, such as 44100 and "44.1 kHz", may differ in its last bits.</summary>
    private static bool AreOneRate(double a, double b) => Math.Abs(a - b) <= 1e-14 * b;
}
