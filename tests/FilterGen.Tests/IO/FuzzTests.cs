using System.Text;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.Building.Recordings;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.ToolOutput;
using FilterGen.Specs;
using FilterGen.Specs.TargetFiles;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.IO;

/// <summary>
/// Seeded damage to sound input. <see cref="CoefficientReaderTests"/> does the same for .coe, .fcf and tables of
/// coefficients.
/// </summary>
public sealed class FuzzTests : IDisposable
{
    private static readonly string[] Scraps =
    [
        .. "0159ekMm-+.,;:=#%\"'[]{}/\\ \t\n\r\0\u00b5\u03a9\u0663\u201c\ud83d".Select(c => c.ToString()),
        "nan",
        "inf",
        "1e999",
        "1e-999",
        "1e308",
        "99999999999999999999",
        "'''",
        "\"\"\"",
        "[[",
        "true",
        "1979-05-27",
        "\n[filter]\n",
        "\\u0000",
    ];

    private readonly Workspace _work = new();
    private readonly Random _random = new(1);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Units()
    {
        Unit[] units =
        [
            Unit.Hertz,
            Unit.Decibel,
            Unit.Ohm,
            Unit.Volt,
            Unit.Metre,
            Unit.Percent,
            Unit.Farad with
            {
                IsPerLength = true,
            },
        ];
        ReadOrRefused<FormatException>(
            20_000,
            ["3.4 kHz", "-0,5 dB", "4k7", "1e-3 V", "52 nF/100 m", "1,000,000.5", "5%"],
            text => Assert.False(double.IsNaN(units[_random.Next(units.Length)].Parse(text)) && !text.Contains('/'))
        );
    }

    [Fact]
    public void Specifications()
    {
        string[] examples =
        [
            .. Directory
                .GetFiles(Path.Combine(Repository.Root, "examples"), "*.toml")
                .Order()
                .Select(path => string.Join('\n', File.ReadLines(path).Where(line => !line.StartsWith('#')))),
        ];
        ReadOrRefused<InvalidInputException>(4000, examples, text => SpecificationReader.Parse(text, "spec.toml", []));
    }

    [Fact]
    public void Overrides() =>
        ReadOrRefused<InvalidInputException>(
            2000,
            ["filter.order=5", "filter.cutoff=[1 kHz, 2 kHz]", "target.host={sample_bits=12}", "filter.zeros=[300]"],
            text => SpecificationReader.Parse(Spec.Toml(Spec.Simple), "spec.toml", [text])
        );

    [Fact, Slow]
    public void TargetFiles()
    {
        string[] files =
        [
            .. Directory.GetFiles(Path.Combine(Repository.Root, "targets"), "*.toml").Order().Select(File.ReadAllText),
        ];
        ReadOrRefused<InvalidInputException>(1200, files, text =>
        {
            File.WriteAllBytes(_work["mine.toml"], Encoding.UTF8.GetBytes(text));
            Assert.NotNull(
                new TargetCatalog(ResourceFolder.Targets.WithUserFolder(_work[""]), ResourceFolder.Templates).Find(
                    "mine"
                )
            );
        });
    }

    [Fact, Slow]
    public void Recordings()
    {
        Specification specification = Spec.Parse(Spec.Simple);
        string[] files =
        [
            "1,2\n3,4\n5,6\n",
            "a;b\n1;-2\n# c\n3;4\n",
            .. CaptureTests.Layouts.Select(row => ((string)row[0]).Replace('~', '\n')),
        ];
        ReadOrRefused<InvalidInputException>(2500, files, text =>
        {
            File.WriteAllBytes(_work["in.csv"], Encoding.UTF8.GetBytes(text));
            Assert.InRange(Run(specification, "in.csv", _random.Next(4) == 0 ? 2 : null).Frames, 1, text.Length);
        });
    }

    [Fact]
    public void WavFiles()
    {
        Specification specification = Spec.Parse(Spec.Simple);
        _work
            .Run("run", _work.Spec(Spec.Simple), _work.Write("in.csv", "1,2\n3,4\n5,6\n"), _work["sound.wav"])
            .Succeeded();
        byte[] sound = File.ReadAllBytes(_work["sound.wav"]);
        ReadOrRefused<InvalidInputException>(2000, [Encoding.Latin1.GetString(sound)], text =>
        {
            File.WriteAllBytes(
                _work["in.wav"],
                _random.Next(2) == 0 ? Encoding.Latin1.GetBytes(text) : Overwritten(sound)
            );
            Assert.InRange(Run(specification, "in.wav", null).Frames, 0, 2 * sound.Length);
        });
    }

    [Fact]
    public void ElfFiles()
    {
        // A header, then one allocated section of 100 bytes.
        byte[] elf = [0x7f, .. "ELF"u8, 1, 1, .. new byte[86]];
        (elf[32], elf[48], elf[52 + 4], elf[52 + 8], elf[52 + 20]) = (52, 1, 1, 2, 100);
        Assert.Equal((100, 0), ElfFile.Sizes(elf));
        for (int trial = 0; trial < 20_000; trial++)
        {
            Assert.True(
                ElfFile.Sizes(Overwritten(elf)) is not { } sizes || (sizes.Copied >= 0 && sizes.Stored >= sizes.Copied)
            );
        }
    }

    [Fact]
    public void SpiceRawFiles()
    {
        string raw =
            "Flags: complex\nNo. Points: 2\nVariables:\n\t0\tfrequency\tfrequency\n\t1\tv(out)\tvoltage\nBinary:\n"
            + new string('@', 64);
        Assert.Equal(4, SpiceRaw.Read(Encoding.Latin1.GetBytes(raw + raw), "v(out)").Count);
        for (int trial = 0; trial < 20_000; trial++)
        {
            byte[] damaged = Encoding.Latin1.GetBytes(Damaged(raw + raw));
            Assert.InRange(SpiceRaw.Read(damaged, "v(out)").Count, 0, damaged.Length / sizeof(double));
        }
    }

    [Fact]
    public void WhatToolsPrint()
    {
        HdlRun[] runs = [.. TargetCatalog.BuiltIn.Find("ice40-hx8k").Runs.Cast<HdlRun>()];
        CRun[] cores =
        [
            .. TargetCatalog.BuiltIn.Find("avr").Runs.Concat(TargetCatalog.BuiltIn.Find("host").Runs).Cast<CRun>(),
        ];
        var core = (HdlRealisation)Spec.Target(Spec.Simple, "vhdl").Realisation;
        var bench = StreamBench.Prepare(core.RequireDatapath(), core.Core);
        var filter = Spec.Realise(Spec.Simple, "host");
        var script = HarnessScript.Plan(filter, cost: 100, scriptBytes: 1 << 14);
        const string Printed = """
            "num_cells_by_type": { "SB_DFF": 12, "SB_LUT4": 999999999 }
            Info: ICESTORM_LC: 9000/ 7680 117%
            Info: Max frequency for clock 'clk': 51.25 MHz
            FAIL: sample 999999 is 3
            @0800000000000000
            @01000000ffffffff
            """;
        for (int trial = 0; trial < 1000; trial++)
        {
            string text = Damaged(Printed);
            var result = new ToolResult(null, text, Encoding.UTF8.GetBytes(text))
            {
                Files = ImmutableDictionary<string, byte[]>.Empty.Add(
                    "f.su",
                    Encoding.UTF8.GetBytes(Damaged("f.c:1:2:step\t16\tstatic"))
                ),
            };
            Assert.All(runs, run =>
                Assert.NotEmpty(Synthesis.Count(run, result, "f.v").Detail + Routing.Judge(run, result, 1e6).Detail)
            );
            Assert.Equal(CheckStatus.Failed, bench.Judge(runs[0], result).Status);
            Assert.Equal(
                CheckStatus.Failed,
                HarnessCheck.Run(script, filter, cores[trial % cores.Length] with { Object = null }, _ => result).Status
            );
        }
    }

    private StreamResult Run(Specification specification, string input, double? fullScale) =>
        SampleStream.Filter(
            specification.Filter.Digital,
            null,
            _work[input],
            _work[_random.Next(2) == 0 ? "out.csv" : "out.wav"],
            _ => { },
            fullScale
        );

    /// <summary>Both must happen, or the damage is too slight or too great to test anything.</summary>
    private void ReadOrRefused<TRefusal>(int trials, string[] originals, Action<string> read)
    {
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            string text = Damaged(originals[trial % originals.Length]);
            Exception error = Record.Exception(() => read(text));
            Assert.True(
                error is null || (error is TRefusal && !error.Message.Any(c => char.IsControl(c) && c != '\n')),
                $"{UserText.Printable(text)}\n{error}"
            );
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, trials / 100, trials - (trials / 100));
    }

    private string Damaged(string text)
    {
        for (int edits = _random.Next(1, 4); edits > 0; edits--)
        {
            int at = _random.Next(text.Length + 1),
                removed = Math.Min(_random.Next(_random.Next(5) == 0 ? 30 : 2), text.Length - at);
            text = text.Remove(at, removed).Insert(at, _random.Next(3) == 0 ? "" : Scraps[_random.Next(Scraps.Length)]);
        }

        return text;
    }

    private byte[] Overwritten(byte[] sound)
    {
        byte[] bytes = [.. sound],
            extremes = [0, 1, 3, 127, 128, 254, 255];
        for (int edits = _random.Next(1, 4); edits > 0; edits--)
        {
            int at = _random.Next(bytes.Length);
            bytes
                .AsSpan(at, Math.Min(_random.Next(1, 5), bytes.Length - at))
                .Fill(extremes[_random.Next(extremes.Length)]);
        }

        return _random.Next(5) == 0 ? bytes[.._random.Next(bytes.Length)] : bytes;
    }
}
