using System.Text.Json.Nodes;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rational;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Design.Shaped;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>What one kind of filter puts in the JSON of a design, in its listing and in report.html.</summary>
internal abstract class DesignReport
{
    /// <summary>The report for a request's kind. No other code in the reports asks which kind it has.</summary>
    public static DesignReport For(FilterRequest request) =>
        request switch
        {
            PrototypeFilter prototype => new PrototypeReport(prototype),
            IrrationalFilter irrational => new IrrationalReport(irrational),
            RationalFilter rational => new RationalReport(rational),
            ChainFilter chain => new ChainReport(chain),
            MultirateFilter multirate => new RateReport(multirate),
            ShapedFilter shaped => new ShapedReport(shaped),
            _ => new DirectReport(request),
        };

    /// <summary>Adds the keys that follow <c>name</c>, <c>family</c> and <c>band</c>.</summary>
    public abstract void AddJson(JsonObject json, FilterDesigns designs);

    /// <summary>The value of the key <c>digital</c>.</summary>
    /// <param name="design">The request's own digital design.</param>
    public abstract JsonObject DigitalJson(DigitalDesign design);

    /// <summary>The lines that <c>filtergen design</c> prints.</summary>
    public abstract IEnumerable<string> Listing(string name, FilterDesigns designs);

    /// <summary>The sections of report.html that show the designs.</summary>
    public abstract IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays);

    /// <summary>The plots of a stage of a chain: its gain within its own limits, and then its passband.</summary>
    public virtual IEnumerable<Plot> StagePlots(DigitalDesign design, Mask? mask)
    {
        var response = new ResponsePlot(design, mask, realisations: []);
        yield return response.DrawWhole();
        yield return response.DrawPassband();
    }

    /// <summary>A design of finite order and its realisations: in frequency, by their roots, and in time.</summary>
    /// <param name="design">The design.</param>
    /// <param name="mask">Null for none.</param>
    /// <param name="realisations">What targets have made of the design.</param>
    /// <param name="inTime">Whether the realisations are drawn in the time plots too.</param>
    protected static DesignSection FiniteOrderSection(
        IDesign design,
        Mask? mask,
        IReadOnlyList<Curve> realisations,
        bool inTime = true
    )
    {
        var response = new ResponsePlot(design, mask, realisations);
        var time = new TimePlots(design, inTime ? realisations : []);
        return new(
            design,
            [
                response.DrawWhole(),
                response.DrawPassband(),
                response.DrawGroupDelay(),
                .. RootPlot.Draw(design, realisations),
                time.Draw(Excitation.Impulse),
                time.Draw(Excitation.Step),
            ]
        );
    }
}
