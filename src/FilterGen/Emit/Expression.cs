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
