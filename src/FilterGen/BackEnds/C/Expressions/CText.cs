using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace FilterGen.BackEnds.C.Expressions;

/// <summary>A piece of C, with the helper functions that it calls, so that a file need define no others.</summary>
/// <param name="Text">The source text.</param>
/// <param name="Helpers">The names of those helpers, as in templates/c/helpers.</param>
internal sealed record CText(string Text, ImmutableHashSet<string> Helpers)
{
    /// <summary>Text that calls no helper.</summary>
    public static implicit operator CText(string text) => new(text, []);

    /// <summary>Fills in an interpolated string. The result calls the helpers of every piece in it.</summary>
    public static CText Of(Interpolation text) => text.ToText();

    /// <summary>Puts commas between the arguments of a call.</summary>
    public static CText List(IReadOnlyList<CText> items) =>
        new(string.Join(", ", items.Select(item => item.Text)), [.. items.SelectMany(item => item.Helpers)]);

    /// <summary>The compiler builds one from each interpolated string that <see cref="Of"/> is given.</summary>
    [InterpolatedStringHandler]
    internal sealed class Interpolation(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + formattedCount);
        private readonly HashSet<string> _helpers = [];

        public void AppendLiteral(string text) => _text.Append(text);

        public void AppendFormatted(long number) => _text.Append(number.ToString(CultureInfo.InvariantCulture));

        public void AppendFormatted(CText piece)
        {
            _text.Append(piece.Text);
            _helpers.UnionWith(piece.Helpers);
        }

        public CText ToText() => new(_text.ToString(), [.. _helpers]);
    }
}
