namespace FilterGen.Reports.Charts;

/// <summary>A chart with the sentence that stands under it.</summary>
internal sealed record Plot(Chart Chart, string Caption);
