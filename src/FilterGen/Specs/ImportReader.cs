using FilterGen.Design.Imported;
using FilterGen.Diagnostics;
using FilterGen.IO.CoefficientFiles;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>
/// Reads the keys of an imported filter, and fetches its coefficients from them or from the file that they name.
/// </summary>
/// <param name="filter">The table.</param>
/// <param name="folder">Where a relative path starts.</param>
internal sealed class ImportReader(FilterTable filter, string folder)
{
    private const double Largest = 1e100;

    private static readonly ImmutableArray<string> Sources = ["file", "sos", "coefficients"];

    private readonly TableReader _table = filter.Table;

    public static ImmutableArray<string> Keys { get; } = [.. Sources, "layout", "fraction_bits"];

    /// <summary>A specification written on Windows must open elsewhere too.</summary>
    public static string Locate(string folder, string path) => Path.Combine(folder, path.Replace('\\', '/'));

    public ImportedFilter? Read()
    {
        var bands = new BandKeys(_table, filter.SampleRate);
        if (SharedKeys.OfMask.Any(_table.Has))
        {
            Array.ForEach([.. SharedKeys.OfMask], key =>
                filter.Require(
                    key,
                    $"An imported filter is checked against a whole mask: {UserText.List(SharedKeys.OfMask, "and")}."
                )
            );
        }

        string[] given = [.. Sources.Where(_table.Has)];
        _table.RejectUnused(
            "band",
            SharedKeys.OfMask.Any(_table.Has) || !filter.AllKeysKnown,
            "there is a mask to check the filter against"
        );
        _table.RejectUnused("layout", _table.Has("file"), "there is a file");
        Array.ForEach(given[Math.Min(1, given.Length)..], key =>
            _table.Reject(
                key,
                $"the coefficients are already given by {given[0]}. Keep only one of {UserText.List(Sources, "and")}."
            )
        );
        if (given.Length == 0)
        {
            filter.Require(
                "file",
                "Name a file of coefficients, or give them as sos (rows of b0 b1 b2 a0 a1 a2) or as "
                    + "coefficients (the taps of an FIR filter)."
            );
            return null;
        }

        int? fractionBits = _table.Integer("fraction_bits", 0, 62);
        try
        {
            if (Fetch(given[0]) is not { } file)
            {
                return null;
            }

            _table.RejectUnused(
                "fraction_bits",
                file is CodeFile or TapFile,
                "the coefficients are the taps of an FIR filter"
            );
            Array.ForEach([.. file.Warnings], filter.Problems.Warn);
            return new Importer(
                given[0],
                bands.Mask,
                filter.SampleRate ?? 1,
                filter.GainDb,
                filter.Problems.Warn
            ).Import(file, fractionBits);
        }
        catch (InvalidInputException error)
        {
            _table.Reject(given[0], error);
            return null;
        }
    }

    private CoefficientFile? Fetch(string key)
    {
        Origin origin = _table.OriginOf(key);
        if (key == "file")
        {
            return _table.Text(key) is { } path
                ? CoefficientReader.Read(Locate(folder, path), _table.Choice<TableLayout>("layout"))
                : null;
        }

        if (key == "coefficients")
        {
            return _table.Measures(key, Unit.Plain, -Largest, Largest) is { } taps
                ? new TapFile(origin, [], taps)
                : null;
        }

        return _table.Rows(key, Unit.Plain, -Largest, Largest) is not { } rows ? null
            : rows.Index().FirstOrDefault(row => row.Item.Length != 6, (-1, [])) is (>= 0 and var index, var row)
                ? throw origin.Error(
                    Invariant($"row {index + 1} has {row.Length} values. ")
                        + "Give six in each, like [[b0, b1, b2, a0, a1, a2]], "
                        + "with a0 = 1 where it is left out."
                )
            : new SectionFile(origin, [], [.. rows.Select(values => (origin, values))], []);
    }
}
