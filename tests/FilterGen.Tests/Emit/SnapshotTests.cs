using FilterGen.Tests.Support;

namespace FilterGen.Tests.Emit;

/// <summary>These show that the text did not change. The tests in Toolchains/ compile and run the same files.</summary>
[Slow]
public class SnapshotTests
{
    [Theory]
    [InlineData("voice", "cortex-m4", "voice.h")]
    [InlineData("voice", "cortex-m4", "voice.c")]
    [InlineData("voice", "ice40-hx8k", "voice.vhd")]
    [InlineData("voice", "ice40-hx8k", "voice.v")]
    [InlineData("twin", "ecp5", "twin.vhd")]
    [InlineData("twin", "ecp5", "twin.v")]
    [InlineData("voice", "ngspice", "voice.lib")]
    [InlineData("voice", "ngspice", "voice.cir")]
    [InlineData("rumble", "cortex-m4", "rumble.c")]
    [InlineData("ultrasound", "host", "ultrasound.c")]
    [InlineData("mains", "ngspice", "mains.lib")]
    [InlineData("harmonic", "ngspice", "harmonic.lib")]
    [InlineData("harmonic", "ngspice", "harmonic_step.cir")]
    [InlineData("harmonic", "ngspice", "harmonic_parts.csv")]
    [InlineData("ultrasound", "ltspice", "ultrasound.lib")]
    [InlineData("sensor", "cortex-m0", "sensor.c", "sensor-m0.c")]
    [InlineData("sensor", "avr", "sensor.c", "sensor-avr.c")]
    [InlineData("sensor", "rv32imac", "sensor.c", "sensor-rv32.c")]
    [InlineData("cable", "cortex-m4", "cable.c")]
    [InlineData("cable", "vhdl", "cable.vhd")]
    [InlineData("cable", "ngspice", "cable.lib")]
    [InlineData("constant-phase", "ngspice", "constant_phase.lib")]
    [InlineData("constant-phase", "ngspice", "constant_phase.cir")]
    public Task EmittedTextIsUnchanged(string example, string target, string file, string snapshot = null) =>
        Verify(Filter.Load(Repository.Example(example)).Generate(target)[file])
            .UseDirectory("Snapshots")
            .UseFileName(snapshot ?? file);

    [Theory]
    [InlineData("cortex-m4", "decimator.c")]
    [InlineData("vhdl", "decimator.vhd")]
    public Task AnFirFilterAtOneRateIsUnchanged(string target, string file) =>
        Verify(Filter.Load(Repository.ReleasedExample("decimator")).Generate(target)[file])
            .UseDirectory("Snapshots")
            .UseFileName(file);
}
