using System.Numerics;

namespace FilterGen.Tests.Support;

/// <summary>A fractional section with 1 H, by the voltage dividers of its circuit and no chain matrix.</summary>
internal sealed record SectionFormulas(string Band, string Section, double Capacitance, double Alpha, double? LoadOhms)
{
    public string Keys =>
        Invariant($"family = 'fractional-lc'; band = '{Band}'; section = '{Section}'; inductance = 1; ")
        + Invariant($"capacitance = {Capacitance}; alpha = {Alpha}; load = '{LoadOhms ?? (object)"open"}'");

    public Complex Transfer(double hertz) => Walk(hertz, 1 / LoadOhms ?? 0).Transfer;

    /// <summary>From the load back to the input, with 1 volt at the load.</summary>
    public (Complex Transfer, Complex InputOhms) Walk(double hertz, Complex loadSiemens)
    {
        var s = new Complex(0, Math.Tau * hertz);
        (Complex series, Complex shunt) =
            Band == "lowpass"
                ? (s, Capacitance * Complex.Pow(s, Alpha))
                : (1 / (s * Capacitance), 1 / Complex.Pow(s, Alpha));
        (Complex volts, Complex amperes) = (1, loadSiemens);
        foreach (
            char arm in Section switch
            {
                "half" => "yz",
                "tee" => "zyz",
                _ => "yzy",
            }
        )
        {
            (volts, amperes) = arm == 'z' ? (volts + (series * amperes), amperes) : (volts, amperes + (shunt * volts));
        }

        return (1 / volts, volts / amperes);
    }
}
