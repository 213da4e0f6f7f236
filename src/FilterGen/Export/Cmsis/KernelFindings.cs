using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;
using FilterGen.Numerics;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// Says how a kernel behaves with a table: its noise, what it does in silence, and what overflows it.
/// </summary>
internal sealed class KernelFindings
{
    // As a share of full scale, so that it means the same for every type: 16 LSB of Q15, or -66 dB.
    private const double VeryNoisy = 1.0 / 2048;

    // A kernel that saturates only clips the overshoot of a filter with less gain than this.
    private const double LoudDb = 1;

    private readonly CmsisTable _table;
    private readonly CmsisType _type;
    private readonly DigitalDesign _design;
    private readonly Ringing _ringing;
    private readonly Headroom _headroom;
    private readonly KernelTrial _trial;

    public KernelFindings(CmsisTable table, DigitalDesign design)
    {
        (_table, _type, _design, _ringing) = (table, table.Type, design, Ringing.Of(table.Linear));
        _headroom = new Headroom(table.Linear, _ringing);
        _trial = new KernelTrial(table, design, _ringing, _headroom);
    }

    public IEnumerable<Finding> All()
    {
        KernelError error = _trial.Error();
        yield return Noise(error);
        yield return Silence();
        yield return Overflow(error);
        if (_ringing.IsCutShort)
        {
            yield return new(
                Invariant($"this filter rings for longer than the {_ringing.Samples} samples that were ")
                    + "simulated, so the figures above are rough. Lower the sample rate or the order.",
                IsWarning: true
            );
        }
    }

    /// <summary>Rounded down, since it is a limit.</summary>
    private static string TwoDigitsDown(double value)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Quantity.Rounded(Math.Floor(value / step) * step, 2);
    }

    private Finding Noise(KernelError error)
    {
        double share = error.Total / _type.FullScale;
        string total = share > 0 ? $", together {Quantity.Rounded(20 * Math.Log10(share), 3)} dB of full scale" : "";
        string unit = _type.IsFloat
            ? Invariant($" That is the LSB of {_type.Sample.Bits}-bit samples, with the input at half of full scale.")
            : "";
        string figures =
            $"noise is {Quantity.Rounded(error.Noise, 3)} LSB rms and its offset "
            + $"{Quantity.Rounded(Math.Round(error.Offset, 2), 3)} LSB{total}.{unit}";
        return share <= VeryNoisy
            ? new($"the kernel's {figures}")
            : new($"this kernel is very noisy here: its {figures} {_type.Remedy}", IsWarning: true);
    }

    private Finding Silence()
    {
        if (_table.Linear is not Cascade cascade)
        {
            return new("after the input stops, the output settles to exactly 0.");
        }

        (double low, double high) = _trial.Residue(cascade);
        string fault =
            low == high
                ? Invariant($"stick at {low + 0.0} LSB")
                : Invariant($"cycle between {low + 0.0} and {high + 0.0} LSB");
        return low == 0 && high == 0
                ? new(
                    $"after the input stops, the output {(_type.IsFloat ? "died away" : "settled to 0")} in "
                        + "every trial."
                )
            : Math.Max(-low, high) <= VeryNoisy * _type.FullScale
                ? new($"after the input stops, the output can {fault}.")
            : new($"after the input stops, the output can {fault}. {_type.Remedy}", IsWarning: true);
    }

    private Finding Overflow(KernelError error)
    {
        // An FIR kernel truncates once, which cannot carry a value out of the range, even after a shift to the left.
        bool isFir = _table.Linear is Fir;
        double errorLsb = isFir ? 0 : error.Largest;

        // The caller makes up for an FIR table's shift, so the word that fills first is the one after that.
        Headroom whole = isFir ? _headroom.Scaled(Math.ScaleB(1, _table.Shift)) : _headroom;
        if (_type.IsFloat || !whole.CanOverflow(_type.Sample, errorLsb))
        {
            return new("full-scale input cannot overflow the kernel.");
        }

        bool inKernel = _headroom.CanOverflow(_type.Sample, errorLsb);
        bool wraps = inKernel && _type.Arithmetic == Arithmetic.Wrapping;
        double level = whole.SafeLevel(_type.Sample, errorLsb);
        bool hasSafeLevel = level * _type.FullScale >= 1;
        string place = inKernel ? "the kernel" : "the shift after the kernel";
        string remedy = hasSafeLevel
            ? $"Keep the input within {TwoDigitsDown(level)} of full scale, which is safe for any waveform."
            : $"No level is safe. {_type.Remedy}";
        return new(
            $"full-scale input can overflow {place}, which then {(wraps ? "wraps" : "saturates")}. {remedy}",
            IsWarning: wraps || _design.PeakDb > LoudDb || !hasSafeLevel
        );
    }
}
