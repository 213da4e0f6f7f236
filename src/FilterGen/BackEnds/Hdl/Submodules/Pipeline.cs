using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// The frame of a submodule that takes a sample a clock at its higher rate. All its registers move together, and a skid
/// register catches the last one when the output stalls.
/// </summary>
internal sealed class Pipeline(RtlModule module)
{
    private readonly Named _stalled = module.Flag("stalled");

    public RtlModule Module => module;

    public Value Moves => !_stalled;

    /// <inheritdoc cref="Submodule.ClocksPerInput"/>
    public static double ClocksPerInput(RateChange rate, double clocksPerOutput) =>
        rate.Up > rate.Down
            ? clocksPerOutput * ((rate.Up + rate.Down - 1) / rate.Down)
            : Math.Max(clocksPerOutput / (rate.Down / rate.Up), 1);

    /// <inheritdoc cref="Idioms.DelayFlag"/>
    public ImmutableArray<Value> Carry(string name, string comment, Value flag, int length) =>
        module.DelayFlag(name, comment, flag, length, Moves);

    /// <summary>What happens as the pipeline moves, at a step that holds a sample.</summary>
    public Conditional At(Value flag, params IEnumerable<Statement> statements) => When(flag & Moves, statements);

    /// <summary>Ends the pipeline: rounds a register, saturates it if the output is narrower, and offers it.</summary>
    /// <param name="isValid">Whether the register holds a sample.</param>
    /// <param name="word">The register.</param>
    /// <param name="shift">How many bits the rounding drops.</param>
    /// <param name="range">The range of the rounded value.</param>
    public void Deliver(Value isValid, Value word, int shift, ValueRange range)
    {
        int bits = Place.BitsOf(range);
        int roundings = shift > 0 ? 1 : 0;
        int saturations = bits > module.OutputBits ? 1 : 0;
        ImmutableArray<Value> valid = Carry(
            "leaving",
            "Which of the last registers hold a sample.",
            isValid,
            roundings + saturations
        );

        List<Statement> statements = [];
        Value Hold(string name, Value value)
        {
            Named register = module.Register(name, ValueKind.Signed, value.Bits);
            statements.Add(At(valid[statements.Count], Set(register, value)));
            return register;
        }

        Value rounded =
            shift > 0 ? Hold("rounded", Idioms.Round(word, shift, bits)) : word.Resize(Math.Min(bits, word.Bits));
        Value result = saturations > 0 ? Hold("limited", module.Saturate(rounded)) : module.Saturate(rounded);
        module.Process("finish", "The result is brought to the width of the output.", statements);
        Skid(valid[^1], result);
    }

    private void Skid(Value isValid, Value result)
    {
        Named waiting = module.Register("waiting", ValueKind.Signed, result.Bits);
        Value offers = module.Wire("offering", _stalled | isValid);
        module.Offer(offers, module.Wire("offered", _stalled.Choose(waiting, result)));
        module.Process(
            "handshake",
            "A result that the output has not taken waits while the pipeline stands, "
                + "so that no logic joins m_axis_tready to s_axis_tready.",
            When(Moves, Set(waiting, result)),
            Set(_stalled, offers & !module.OutputReady)
        );
    }
}
