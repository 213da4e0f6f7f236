using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports.Charts;

namespace FilterGen.BackEnds.Digital;

/// <summary>Draws a datapath's <see cref="ErrorSpectrum"/>.</summary>
internal static class ErrorPlot
{
    public static Plot Of(FixedPointFilter filter)
    {
        ErrorSpectrum spectrum = ErrorSpectrum.Measure(filter);
        double top = spectrum.Output.Select(point => point.Db).Append(10).Max();
        Chart chart = Chart.OverFrequency(
            new(spectrum.Output[0].Hertz, filter.Design.SampleRate / 2),
            "dB over 1 LSB rms",
            -30,
            top + 6
        );
        chart.Draw("output", Chart.DesignColour, 4, spectrum.Output);
        chart.Draw("error against the design", Chart.Colour(1), 1.3, spectrum.FromDesign);
        chart.Draw("noise alone", Chart.Colour(0), 1.3, spectrum.FromRounded);
        return new(
            chart,
            "The error spectrum, for white noise at the input. Rounding the output alone gives -11 dB; "
                + "what lies above the noise comes from the rounded coefficients."
        );
    }
}
