using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>The report of an <see cref="IrrationalFilter"/>: its exact response, and what approximates that.</summary>
internal sealed class IrrationalReport(IrrationalFilter filter) : DesignReport
{
    private const int ListedWeights = 8;

    public override void AddJson(JsonObject json, FilterDesigns designs)
    {
        Stability stability = filter.FindStability(designs.Primary);
        json["stability"] = stability.Key;
        json["stability_detail"] = filter.Verdict(stability);
        if (filter.Model is TwoPort port)
        {
            json["quantity"] = port.QuantityKey;
            json["unit"] = port.Unit;
            json["analog"] = new JsonObject { ["order"] = null, ["delay_s"] = port.DelaySeconds };
        }

        if (designs.Digital is { } digital)
        {
            json["digital"] = DigitalJson(digital);
        }
        else if (filter.SampleRate is not null)
        {
            json["digital"] = IrrationalJson.Exact(filter, filter.Analyse((SampledResponse)designs.Primary));
        }
    }

    public override JsonObject DigitalJson(DigitalDesign design) =>
        IrrationalJson.Approximated(filter, (ApproximatedDesign)design);

    public override IEnumerable<string> Listing(string name, FilterDesigns designs)
    {
        if (designs.Digital is { } digital)
        {
            return DesignListing.Digital(name, filter, digital);
        }

        IEnumerable<string> heading = DesignListing.Heading(name, filter, designs.Primary);
        if (designs.Primary is not SampledResponse sampled)
        {
            return heading;
        }

        IEnumerable<double[]> weights = sampled.Series.Weights(ListedWeights).Chunk(DesignListing.TermsPerLine);
        return [.. heading, "", "  The first weights:", .. weights.Select(DesignListing.Row)];
    }

    /// <summary>The digital side, then the analog, as far as each is there.</summary>
    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays)
    {
        var analog = designs.Analog as AnalogResponse;
        var sampled = designs.Primary as SampledResponse;
        if (sampled is not null)
        {
            yield return designs.Digital is ApproximatedDesign finite
                ? ApproximatedSection(finite, analog, overlays.Digital)
                : ExactSection(sampled, analog);
        }

        // The digital side already shows the analog response, so a section for that must have more to show.
        bool showsAnalog = sampled is null || filter.Model is FractionalSection || !overlays.Circuits.IsEmpty;
        if (analog is not null && showsAnalog)
        {
            yield return new(analog, IrrationalPlots.DrawAnalog(filter.Model, analog, overlays.Circuits));
        }
    }

    private DesignSection ExactSection(SampledResponse exact, AnalogResponse? analog)
    {
        var plots = new SampledPlots(filter, filter.Analyse(exact), approximation: null);
        return new(exact, plots.Draw(analog, realisations: []));
    }

    private DesignSection ApproximatedSection(
        ApproximatedDesign design,
        AnalogResponse? analog,
        IReadOnlyList<Curve> realisations
    ) =>
        new(
            design,
            [
                .. new SampledPlots(filter, design.Analysis, design.Approximation).Draw(analog, realisations),
                new TimePlots(design, realisations).Draw(Excitation.Impulse),
                new ResponsePlot(design, mask: null, realisations).DrawGroupDelay(),
                .. RootPlot.Draw(design, realisations),
            ]
        );
}
