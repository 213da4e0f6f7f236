using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>Targets and templates from a user's own folders.</summary>
public sealed class OwnFileTests : IDisposable
{
    private const string Based = "based_on = 'cortex-m0'\n";

    private readonly Workspace _work = new();

    public OwnFileTests()
    {
        Directory.CreateDirectory(_work["cores"]);
        Directory.CreateDirectory(_work["text/c/helpers"]);
    }

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void TheManualsCoreIsBuiltRunAndListed()
    {
        _work.Write(
            "cores/cortex-m3.toml",
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "cores.md"))
                .Split("```toml\n")
                .Single(block => block.StartsWith("# cores/cortex-m3.toml", StringComparison.Ordinal))
                .Split("```")[0]
        );
        string spec = Specify("cortex-m3");
        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        Assert.Contains("Cortex-M3", (string)_work.Check("cortex-m3", "qemu")["detail"]);
        Assert.InRange((double)_work.Report["targets"]["cortex-m3"]["instructions_per_sample"], 8, 30);
        Assert.Contains("cortex-m3", _work.Run("targets", spec).Succeeded().Output);
        Assert.DoesNotContain("cortex-m3", _work.Run("targets").Succeeded().Output);
    }

    [Fact]
    public void AFileMayChangeTheBuiltInTargetOfItsName()
    {
        _work.Write(
            "cores/cortex-m0.toml",
            Based + "[costs]\nmultiply = 32\nlimb_multiply = 70\nlimb_multiply_add = 75"
        );
        _work.Run("build", Specify("cortex-m0"), "-o", _work.Out).Succeeded();
        Assert.Equal(0, (int)_work.Report["targets"]["cortex-m0"]["multiplies"]);
    }

    [Fact]
    public void ACircuitMayHaveAFileThatEndsLikeACHeader()
    {
        _work.Write("cores/bench.toml", "based_on = 'ngspice'\n[templates]\n'.h' = 'circuit/parts.sbn'");
        _work.Run("build", Specify("bench"), "-o", _work.Out).Succeeded();
        Assert.Contains("From this target's own template.", File.ReadAllText(Path.Combine(_work.Out, "report.html")));
    }

    [Fact, Slow]
    public void AFileWithOnlyTheOldestKeysStillWorks()
    {
        _work.Write(
            "cores/old.toml",
            """
            kind = "c"
            description = "a core"
            word_bits = 32
            intrinsics = "c/arm-dsp.sbn"
            also_run = "host"
            templates = { ".h" = "c/header.sbn", ".c" = "c/source.sbn" }
            costs = { add = 1, shift = 1, shifted_add = 1, multiply = 1, long_multiply = 1, long_multiply_add = 1, high_multiply = 1, rounded_multiply = 1, rounded_multiply_add = 1, saturate = 1, loop = 4, registers = 8, spill = 1 }
            [run.qemu]
            files = ["platform.h", "cortex-m4/platform.c", "cortex-m4/link.ld"]
            commands = [
                "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -O2 -ffreestanding -nostdlib -T link.ld dut/{name}.c harness.c platform.c -lgcc -o harness.elf",
                "qemu-system-arm -M mps2-an386 -icount shift=8 -kernel harness.elf -display none -monitor none -serial none -nic none -semihosting-config enable=on,target=native",
            ]
            instructions_per_tick = 0.15625
            """
        );
        _work.Run("verify", Specify("old"), "-o", _work.Out).Succeeded();
    }

    [Fact, Slow]
    public void AnOwnTemplateIsUsedAndStillVerified()
    {
        _work.Write(
            "text/c/helpers/clip.sbn",
            "/* House style. */\r\nstatic int32_t {{ name }}_clip(int32_t x) { return x > {{ sample_max }} ? "
                + "{{ sample_max }} : x < {{ sample_min }} ? {{ sample_min }} : x; }\r\n"
        );
        _work.Run("verify", Specify("host"), "-o", _work.Out).Succeeded();
        Assert.Contains("/* House style. */\nstatic", File.ReadAllText(_work["out/host/spec.c"]));

        _work.Edit("text/c/helpers/clip.sbn", "x < {{ sample_min }}", "x < 0");
        _work.Run("verify", Specify("host"), "-o", _work.Out).Exited(1, "should be");
    }

    [Theory]
    [InlineData("c/header.sbn", "\n{{ nmae }}", "header.sbn:2: ", "nmae")]
    [InlineData("c/header.sbn", "\n\n{{ if name }}", "header.sbn:3: ", "end")]
    [InlineData("c/helpers/clip.sbn", "{{ 1 + }}", "clip.sbn:1: ", "Mend the template")]
    [InlineData("c/header.sbn", "{{ include '../spec.toml' }}", "header.sbn:1: ", "there is no template")]
    [InlineData("c/header.sbn", "\n{{ while true }}{{ end }}", "header.sbn:2: ", "Mend the template")]
    [InlineData("c/header.sbn", "{{ include 'c/header.sbn' }}", "header.sbn:1: ", "Mend the template")]
    public void AFaultInATemplateNamesItsFileAndLine(string path, string text, params string[] messages)
    {
        _work.Write($"text/{path}", text);
        _work.Run("build", Specify("host"), "-o", _work.Out).Exited(2, messages);
        Assert.False(Directory.Exists(_work.Out));
    }

    [Fact, Slow]
    public void AnObjectThatTheCommandsDoNotMakeFailsTheRun()
    {
        _work.Write("cores/mine.toml", Based + "[run.qemu]\nobject = 'nope.o'");
        _work.Run("verify", Specify("mine"), "-o", _work.Out).Exited(1, "no 32-bit ELF file \"nope.o\"");
    }

    [Fact, Slow]
    public void ACoreThatOutgrowsAnOwnDeviceFailsToFitAndFailsInPlacement()
    {
        _work.Write(
            "cores/mine.toml",
            """
            based_on = "ice40-hx8k"
            device.luts = 384
            run.nextpnr.commands = [
                "yosys -q -p 'read_verilog netlist.v pins.v; synth_ice40 -top {module}_pins -json pins.json'",
                "nextpnr-ice40 --lp384 --package qn32 --json pins.json --pcf-allow-unconstrained",
            ]
            """
        );
        Outcome outcome = _work
            .Run("verify", Specify("mine"), "--set", "target.mine.sample_bits=32", "-o", _work.Out)
            .Exited(1, "it does not fit the device: it takes", "of the 384");
        Assert.Matches("failed +fits", outcome.Output);
    }

    [Theory]
    [InlineData("", "mine.toml: templates: this key is missing")]
    [InlineData("based_on = 'cortex-m9'", "mine.toml:1: based_on: there is no target")]
    [InlineData("based_on = 'mine'", "mine.toml:1: based_on: ")]
    [InlineData(Based + "also_run = 'mine'", "mine.toml:2: also_run: \"mine\" leads back to this file")]
    [InlineData(Based + "also_run = 'vhdl'", "mine.toml:2: also_run: \"vhdl\" is of another kind")]
    [InlineData(Based + "[costs]\nmultipy = 2", "mine.toml:3: costs.multipy: unknown key. Did you mean multiply?")]
    [InlineData(Based + "[costs]\nlimb_bits = 12", "mine.toml:3: costs.limb_bits: a limb has 8 or 16 bits")]
    [InlineData(Based + "[code]\nunroll = 0", "mine.toml:3: code.unroll: this must be a whole number")]
    [InlineData(Based + "intrinsics = 'c/none.sbn'", "mine.toml:2: intrinsics: there is no template")]
    [InlineData(Based + "description = 'a */ b'", "mine.toml:2: description: this goes into comments")]
    [InlineData(
        Based + "[templates]\n'/../x' = 'c/header.sbn'",
        "mine.toml:3: templates./../x: this follows the filter's name"
    )]
    [InlineData(Based + "[run.qemu]\nfiles = ['../spec.toml']", "mine.toml:3: run.qemu.files: there is no file")]
    [InlineData(
        Based + "[run.qemu]\nfiles = ['avr/platform.c', 'host/platform.c']",
        "mine.toml:3: run.qemu.files: two of these would be copied as"
    )]
    [InlineData(Based + "[device]\nluts = 5", "mine.toml:2: device: this key has no effect unless kind is hdl")]
    [InlineData("based_on = 'vhdl'\n[device]\nluts = 5", "device.dsp_blocks: this key is missing")]
    [InlineData("based_on = 'ecp5'\n[timing]\nlogic = 5", "mine.toml:3: timing.logic: unknown key")]
    [InlineData(
        "based_on = 'ecp5'\n[run.yosys]\nkeeps = ['../x']",
        "mine.toml:3: run.yosys.keeps: these are files in the run's own folder"
    )]
    [InlineData("based_on = 'ecp5'\n[run.icarus]\nafter = 'yosys'", "mine.toml:3: run.icarus.after: no run named")]
    [InlineData(Based + "[run.board]\ndescription = 'x'", "run.board.commands: a run needs commands")]
    public void AFaultInATargetFileNamesItsLineKeyAndRemedy(string text, string message)
    {
        _work.Write("cores/mine.toml", text);
        _work.Run("build", Specify("mine"), "-o", _work.Out).Exited(2, message);
        Assert.False(Directory.Exists(_work.Out));
    }

    [Fact]
    public void ABuiltInTemplateOfAnotherKindIsNamed()
    {
        _work.Write("cores/mine.toml", "based_on = 'vhdl'\n[templates]\n'.h' = 'c/header.sbn'");
        string spec = _work.Write(
            "spec.toml",
            "target_folder = 'cores'\n" + Spec.Toml($"{Spec.Simple}; [target.mine]")
        );
        _work.Run("build", spec, "-o", _work.Out).Exited(2, "templates/c/header.sbn:", "Check the target file");
    }

    [Fact, Slow]
    public void HiddenConstantsGoWithLimbsOfAByte()
    {
        _work.Write("cores/mine.toml", "based_on = 'avr'\n[code]\nconstants = 'opaque'");
        _work.Run("verify", Specify("mine"), "-o", _work.Out).Succeeded();
        Assert.Contains("(uint8_t)spec_opaque(", File.ReadAllText(_work["out/mine/spec.c"]));
    }

    [Fact]
    public void ABranchSavesNoMoreThanTheLoopCosts()
    {
        _work.Write("cores/mine.toml", Based + "[costs]\nbranch = 1000");
        _work.Run("build", Specify("mine"), "-o", _work.Out).Succeeded();
        Assert.InRange((double)_work.Report["targets"]["mine"]["estimated_instructions_per_sample"], 1, 100);
    }

    [Fact, Slow]
    public void AMissingFolderOrToolIsNamed()
    {
        _work
            .Run("build", Specify("host"), "--set", "template_folder=nowhere")
            .Exited(2, "template_folder: there is no folder \"nowhere\"");
        _work.Write("cores/mine.toml", "based_on = 'host'\n[run.board]\ncommands = ['no-such-flasher']");
        _work.Run("verify", Specify("mine"), "-o", _work.Out).Exited(3, "PATH has no no-such-flasher");
    }

    private string Specify(string target) =>
        _work.Write(
            "spec.toml",
            "target_folder = 'cores'\ntemplate_folder = 'text'\n" + Spec.Toml($"{Spec.Simple}; [target.{target}]")
        );
}
