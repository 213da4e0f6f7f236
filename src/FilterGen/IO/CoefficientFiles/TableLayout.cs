namespace FilterGen.IO.CoefficientFiles;

/// <summary>What a table of bare numbers holds, where its shape leaves that open.</summary>
internal enum TableLayout
{
    /// <summary>The taps of an FIR filter, read row by row.</summary>
    Taps,

    /// <summary>Second-order sections, one to a row.</summary>
    Sos,

    /// <summary>The numerator, then the denominator, as two rows or two columns.</summary>
    Ba,
}

/// <summary>Words a <see cref="TableLayout"/> for messages.</summary>
internal static class TableLayoutText
{
    /// <summary>The line of a specification that chooses this layout.</summary>
    public static string AsSetting(this TableLayout layout) => $"layout = \"{layout.ToString().ToLowerInvariant()}\"";
}
