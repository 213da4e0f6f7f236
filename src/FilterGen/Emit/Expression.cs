namespace FilterGen.Emit;

/// <summary>How loosely an expression binds; C and VHDL agree on this order.</summary>
internal enum Binding
{
    Atom,
    Product,
    Sum,
    Shift,
}

/// <summary>Source text for a value, with the width that the language gives it.</summary>
internal readonly record struct Expression(string Text, int Bits, Binding Binding = Binding.Atom)
{
    /// <summary>The text, in brackets if it binds more loosely than its place allows.</summary>
    public string Within(Binding loosest) => Binding > loosest ? $"({Text})" : Text;
}

/// <summary>A named value in generated code.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type, in the target's language.</param>
/// <param name="Value">The expression that it is given.</param>
internal sealed record Assignment(string Name, string Type, string Value);

/// <summary>One stage of a datapath, as a template lays it out.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it computes.</param>
/// <param name="Values">Its named values, in order.</param>
/// <param name="States">Its delays, each with the value that it takes next.</param>
internal sealed record StageView(
    string Name,
    ImmutableArray<string> Comment,
    ImmutableArray<Assignment> Values,
    ImmutableArray<Assignment> States
);
