namespace FilterGen.BackEnds.Hdl.Estimates;

/// <summary>What makes a <see cref="Signal"/>.</summary>
internal enum Driver
{
    /// <summary>The frame, or a DSP block.</summary>
    Outside,
    Lut,
    Carry,
    FlipFlop,
}

/// <summary>One wire, as <see cref="CellPacking"/> follows it.</summary>
internal sealed class Signal(Driver driver, List<Bit> inputs)
{
    private int _plainReaders;
    private int _complementReaders;

    public Driver Driver => driver;

    public List<Bit> Inputs => inputs;

    /// <summary>For a carry, the LUT with the same inputs, whose cell it can share.</summary>
    public Signal? Partner { get; init; }

    /// <summary>Whether its complement takes a cell. A LUT gives either polarity for nothing, but not both.</summary>
    public bool NeedsInverter => _complementReaders > 0 && (driver != Driver.Lut || _plainReaders > 0);

    public void AddReader(bool ofComplement)
    {
        if (ofComplement)
        {
            _complementReaders++;
        }
        else
        {
            _plainReaders++;
        }
    }

    /// <summary>Whether a LUT gives this polarity to one reader, and to nothing else.</summary>
    public bool HasLutForOneReader(bool ofComplement) =>
        NeedsInverter
            ? ofComplement && _complementReaders == 1
            : driver == Driver.Lut && _plainReaders + _complementReaders == 1;
}

/// <summary>A signal or its complement. The default value, with no signal, is a constant.</summary>
internal readonly record struct Bit(Signal? Signal, bool IsInverted = false)
{
    public bool IsConstant => Signal is null;

    /// <summary>Makes a new signal.</summary>
    public static Bit Driven(Driver driver, params IEnumerable<Bit> inputs) => new(new Signal(driver, [.. inputs]));

    public Bit InvertedIf(bool inverts) => this with { IsInverted = IsInverted ^ inverts };
}
