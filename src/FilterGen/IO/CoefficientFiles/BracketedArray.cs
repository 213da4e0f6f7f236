using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Finds the rows of an array as NumPy prints it or as MATLAB code spells it.</summary>
internal sealed partial class BracketedArray
{
    // The runs of values between brackets and semicolons. Some are empty.
    private readonly List<List<SourceText>> _runs =
    [
        [],
    ];
    private int _depth;
    private bool _isNested;
    private bool _hasSemicolons;

    private BracketedArray() { }

    public static bool StartsOn(SourceText line) => ArrayStart().IsMatch(line.Text);

    /// <summary>Returns the array's label, if it has a name, and its rows, with the index of its last line.</summary>
    public static (List<GridLine> Lines, int ClosingLine) Read(List<SourceText> lines, int openingLine)
    {
        SourceText opening = GridLines.WithoutComment(lines[openingLine]);
        Group name = ArrayStart().Match(opening.Text).Groups["name"];
        int afterName = name.Success ? opening.Text.IndexOfAny(['=', ':']) + 1 : 0;

        var array = new BracketedArray();
        array.ReadLine(opening.With(opening.Text[afterName..]));
        int lastLine = openingLine;
        while (array._depth > 0)
        {
            lastLine++;
            if (lastLine == lines.Count)
            {
                throw opening.Origin.Error("this \"[\" is never closed. Check that the file is whole.");
            }

            array.ReadLine(GridLines.WithoutComment(lines[lastLine]));
        }

        List<GridLine> result = [];
        if (name.Success)
        {
            result.Add(new(LineKind.Label, opening.With(name.Value), BlockLabel.KindOf(name.Value)));
        }

        result.AddRange(array.SplitIntoRows().Select(row => new GridLine(LineKind.Numbers, row[0], Cells: row)));
        return (result, lastLine);
    }

    private static IEnumerable<SourceText[]> SplitByLine(SourceText[] run) =>
        run.GroupBy(cell => cell.Origin).Select(line => line.ToArray());

    private static bool IsSection(SourceText[] row) =>
        row.Length == NumberRow.SectionWidth && CoefficientNumber.Parse(row[NumberRow.A0Column]) == 1;

    /// <summary>An optional "name =", an optional "np.array(", then brackets and a number or the line's end.</summary>
    [GeneratedRegex(
        @"^(?>\s*)((?<name>(?>[A-Za-z]\w*))(?>\s*)[=:](?>\s*))?"
            + @"\(?((np\.|numpy\.)?array\()?"
            + @"\[(?>[\s\[]*)([-+.0-9]|nan|inf|np\.|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ArrayStart();

    /// <summary>A bracket, a semicolon or a value.</summary>
    [GeneratedRegex(@"[\[\];]|[^\s\[\],;]+")]
    private static partial Regex Token();

    /// <summary>The closing bracket, or what may surround an array: "np.array(", "dtype=float32)" or ";".</summary>
    [GeneratedRegex(@"^([\];]|\(?((np\.|numpy\.)?array\(|dtype=(?>[\w.]+))?\)*)$")]
    private static partial Regex AllowedOutside();

    /// <summary>A NumPy number as a Python list shows it, such as "np.float64(0.5)".</summary>
    [GeneratedRegex(@"^np\.(?:float|int)[0-9]{1,3}\((?<value>.*)\)$")]
    private static partial Regex NumPyScalar();

    private void ReadLine(SourceText line)
    {
        DecimalMarks.RefuseCommasOfBothKinds(line);
        foreach (Match token in Token().Matches(line.Text))
        {
            ReadToken(token.Value, line);
        }
    }

    private void ReadToken(string token, SourceText line)
    {
        switch (token)
        {
            case "[":
                _depth++;
                _isNested |= _depth > 1;
                break;
            case "]":
                _depth--;
                break;
            case ";":
                _hasSemicolons |= _depth > 0;
                break;
        }

        if (_depth < 0 || (_depth == 0 && !AllowedOutside().IsMatch(token)))
        {
            throw line.Origin.Error(
                $"{UserText.Quote(token)} stands outside the brackets, where nothing is worked out. "
                    + "Save the final values alone."
            );
        }

        if (token is "[" or "]" or ";")
        {
            _runs.Add([]);
        }
        else if (_depth > 0)
        {
            _runs[^1].Add(line.With(NumPyScalar().Replace(token, "${value}")));
        }
    }

    /// <summary>NumPy wraps a long row, whereas in MATLAB the end of a line ends the row.</summary>
    private SourceText[][] SplitIntoRows()
    {
        SourceText[][] numPyRows = [.. _runs.Where(run => run.Count > 0).Select(run => run.ToArray())];
        SourceText[][] matlabRows = [.. numPyRows.SelectMany(SplitByLine)];
        bool isMatlab = !_isNested && (_hasSemicolons || matlabRows.All(IsSection));
        return isMatlab ? matlabRows : numPyRows;
    }
}
