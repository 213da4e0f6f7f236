using System.Runtime.CompilerServices;
using FilterGen.Design.Digital;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Tests.Support;

/// <summary>A request's designs as properties, each made once, to keep the tests short.</summary>
internal static class Designs
{
    private static readonly ConditionalWeakTable<FilterRequest, IDesign> Primaries = [];
    private static readonly ConditionalWeakTable<FilterRequest, DigitalDesign> Digitals = [];
    private static readonly ConditionalWeakTable<PrototypeFilter, AnalogDesign> Analogs = [];

    extension(FilterRequest filter)
    {
        public IDesign Primary => Primaries.GetValue(filter, request => request.Design());

        /// <summary>Null without a sample rate.</summary>
        public DigitalDesign Digital =>
            filter.SampleRate is null
                ? null
                : filter.Primary as DigitalDesign
                    ?? Digitals.GetValue(filter, request => request.ToDigital(request.Primary));

        public DesignedFilter Designed => new(filter, filter.Digital);
    }

    extension(PrototypeFilter filter)
    {
        public AnalogDesign Analog => Analogs.GetValue(filter, request => request.DesignAnalog());

        public BilinearDesign Digital => filter.Primary as BilinearDesign;

        public FilterDesigns AllDesigns => new(filter, filter.Primary, filter.Digital, filter.Analog);
    }
}
