using FilterGen.Design.Imported;
using FilterGen.Design.Masks;
using FilterGen.Diagnostics;
using FilterGen.IO.CoefficientFiles;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>
/// Declares and reads the keys of an imported filter, and fetches its coefficients from them or from the file that they
/// name.
/// </summary>
internal static class ImportReader
{
    private const double MaxCoefficient = 1e100;

    private static readonly KeySet Keys = new([BandKeys.BandKey, .. MaskKeys.All]);

    private static readonly TextKey FileKey = Keys.Add(
        new TextKey("file")
        {
            Help = "A file of coefficients, from the specification's own folder.",
            Details = "Give one of `file`, `sos` and `coefficients`.",
        }
    );

    private static readonly RowsKey Sections = Keys.Add(
        new RowsKey("sos", RowLength: 6, -MaxCoefficient, MaxCoefficient)
        {
            Help = "Rows of b0 b1 b2 a0 a1 a2, with the feedback subtracted as in SciPy and MATLAB.",
        }
    );

    private static readonly QuantitiesKey Coefficients = Keys.Add(
        new QuantitiesKey("coefficients", Unit.Plain, -MaxCoefficient, MaxCoefficient)
        {
            Help = "The taps of an FIR filter, h[0] first.",
        }
    );

    private static readonly ChoiceKey<TableLayout?> Layout = Keys.Add(
        new ChoiceKey<TableLayout?>("layout", Choices.Of<TableLayout>())
        {
            Help = "What a file holds, where its shape could mean more than one thing.",
            Condition = "there is a file",
        }
    );

    private static readonly IntegerKey FractionBits = Keys.Add(
        new IntegerKey("fraction_bits", 0, 62)
        {
            Help = "The taps are divided by 2 to this power.",
            Condition = "the coefficients are the taps of an FIR filter",
        }
    );

    /// <summary>The keys that can give the coefficients.</summary>
    private static readonly ImmutableArray<Key> Sources = [FileKey, Sections, Coefficients];

    public static FilterKind Kind { get; } =
        FilterKind.Of([new(ImportedFilter.Name, "import")], new("Imported filters", "import.md", Keys), (filter, _) =>
            Read(filter)
        ) with
        {
            NeedsSampleRate = true,
            Advice =
            [
                (
                    FirReader.Taps,
                    "this is the length of a filter that FilterGen designs. Give a list of taps as coefficients."
                ),
            ],
        };

    /// <summary>The path of the file that a table imports; null if it names none.</summary>
    public static string? FilePath(FilterTable filter)
    {
        // A specification written on Windows must open elsewhere too.
        string? path = filter.Table.Read(FileKey)?.Replace('\\', '/');
        return path is null ? null : Path.Combine(filter.Folder, path);
    }

    private static ImportedFilter? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        Mask? mask = ReadMask(filter);
        table.RejectUnless(Layout, table.Has(FileKey));
        if (ChooseSource(filter) is not { } source)
        {
            return null;
        }

        int? fractionBits = table.Read(FractionBits);
        try
        {
            if (Fetch(filter, source) is not { } file)
            {
                return null;
            }

            table.RejectUnless(FractionBits, file is CodeFile or TapFile);
            foreach (string warning in file.Warnings)
            {
                filter.Problems.Warn(warning);
            }

            // Without a sample rate the specification is refused, but the coefficients are still checked.
            var importer = new Importer(source.Name, mask, filter.SampleRate ?? 1, filter.GainDb, filter.Problems.Warn);
            return importer.Import(file, fractionBits);
        }
        catch (InvalidInputException error)
        {
            table.Reject(source.Name, error);
            return null;
        }
    }

    private static Mask? ReadMask(FilterTable filter)
    {
        BandSettings bands = BandKeys.Read(filter);
        bool hasMaskKey = MaskKeys.All.Any(filter.Table.Has);
        if (hasMaskKey)
        {
            foreach (Key key in MaskKeys.All)
            {
                filter.Require(key, $"An imported filter is checked against a whole mask: {MaskKeys.InWords}.");
            }
        }

        filter.Table.RejectUnused(
            BandKeys.BandKey.Name,
            isUsed: hasMaskKey || !filter.ReportsMissingKeys,
            "there is a mask to check the filter against"
        );
        return bands.Mask;
    }

    /// <summary>The key that gives the coefficients. Having none, or several, is recorded as a fault.</summary>
    private static Key? ChooseSource(FilterTable filter)
    {
        Key[] given = [.. Sources.Where(filter.Table.Has)];
        if (given.Length == 0)
        {
            filter.Require(
                FileKey,
                "Name a file of coefficients, or give them as sos (rows of b0 b1 b2 a0 a1 a2) or as "
                    + "coefficients (the taps of an FIR filter)."
            );
            return null;
        }

        string sources = UserText.List(Sources.Names(), "and");
        foreach (Key key in given.Skip(1))
        {
            filter.Table.Reject(key, $"the coefficients are already given by {given[0]}. Keep only one of {sources}.");
        }

        return given[0];
    }

    private static CoefficientFile? Fetch(FilterTable filter, Key source)
    {
        TableReader table = filter.Table;
        if (source == FileKey)
        {
            return FilePath(filter) is { } path ? CoefficientReader.Read(path, table.Read(Layout)) : null;
        }

        Origin origin = table.OriginOf(source.Name);
        if (source == Coefficients)
        {
            return table.Read(Coefficients) is { } taps ? new TapFile(origin, [], taps) : null;
        }

        return table.Read(Sections) is { } rows ? AsSections(origin, rows) : null;
    }

    private static SectionFile AsSections(Origin origin, ImmutableArray<ImmutableArray<double>> rows)
    {
        foreach ((int index, ImmutableArray<double> row) in rows.Index())
        {
            if (row.Length != Sections.RowLength)
            {
                throw origin.Error(
                    Invariant($"row {index + 1} has {row.Length} values. ")
                        + "Give six in each, like [[b0, b1, b2, a0, a1, a2]], with a0 = 1 where it is left out."
                );
            }
        }

        return new SectionFile(origin, [], [.. rows.Select(values => (origin, values))], []);
    }
}
