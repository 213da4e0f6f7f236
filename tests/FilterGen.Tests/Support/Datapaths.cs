using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.Tests.Support;

/// <summary>Ways to look into a realised filter, and to plant a fault in one.</summary>
internal static class Datapaths
{
    extension(FixedPointFilter filter)
    {
        /// <summary>The whole taps of an FIR filter.</summary>
        public Convolution Convolution => filter.Chain.Front.OfType<ConvolutionKernel>().Single().Sum;

        /// <summary>The filter with other nodes in its graph, and the proof of the old ones.</summary>
        public FixedPointFilter WithNodes(IEnumerable<Node> nodes) =>
            filter with
            {
                Chain = filter.Chain with { Graph = new(filter.Datapath with { Nodes = [.. nodes] }, filter.Proof) },
            };
    }
}
