using System.Globalization;

namespace FilterGen.IO.Recordings;

/// <summary>Writes integer sample codes, a row a sample, under a header if there is one.</summary>
internal sealed class CsvWriter : ISampleWriter
{
    private readonly StreamWriter _writer;

    public CsvWriter(Stream stream, ImmutableArray<string> header)
    {
        _writer = new StreamWriter(stream) { NewLine = "\n" };
        if (!header.IsEmpty)
        {
            _writer.WriteLine(string.Join(',', header.Select(QuoteIfNeeded)));
        }
    }

    public void Write(int[][] channels, int frames)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            for (int channel = 0; channel < channels.Length; channel++)
            {
                _writer.Write(channels[channel][frame].ToString(CultureInfo.InvariantCulture));
                _writer.Write(channel == channels.Length - 1 ? '\n' : ',');
            }
        }
    }

    public void Dispose() => _writer.Dispose();

    private static string QuoteIfNeeded(string name)
    {
        if (!name.AsSpan().ContainsAny(",\"\r\n"))
        {
            return name;
        }

        string escaped = name.Replace("\"", "\"\"");
        return $"\"{escaped}\"";
    }
}
