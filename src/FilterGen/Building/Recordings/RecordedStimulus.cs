using FilterGen.BackEnds.Common;
using FilterGen.Diagnostics;
using FilterGen.IO.Recordings;
using FilterGen.Verification;

namespace FilterGen.Building.Recordings;

/// <summary>The first channel of a user's recording, as an input for the real tools of <c>verify</c>.</summary>
internal sealed record RecordedStimulus(Stimulus Stimulus, ImmutableArray<string> Warnings)
{
    private const int MaxSamples = 1 << 22;

    public static RecordedStimulus Read(string path, ISampleFilter filter)
    {
        InputCodes.RequireKind(filter.Widths, path);
        using ISampleReader reader = SampleFiles.Open(path);
        var input = new InputCodes(filter.Widths, reader);
        List<int> codes = [];
        double[] frame = new double[reader.Channels];
        while (reader.Read(frame))
        {
            if (codes.Count == MaxSamples)
            {
                throw new Origin(path).Error(
                    Invariant($"a recording for verify may have up to {MaxSamples} samples. Cut it shorter.")
                );
            }

            codes.Add(input.Code(frame[0]));
        }

        IEnumerable<string?> remarks =
        [
            reader.DescribeScaling(filter.Widths.Input),
            .. RecordingWarnings.Of(reader, filter.InputRate, input),
        ];
        return new(new Stimulus("the recording", [.. codes]), [.. remarks.OfType<string>()]);
    }
}
