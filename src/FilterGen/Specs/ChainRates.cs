using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Resamplers;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;
using FilterGen.Specs.Filters;

namespace FilterGen.Specs;

/// <summary>Follows the sample rate through a chain's tables, and checks the changes against each other.</summary>
/// <param name="tables">One for each stage.</param>
internal sealed class ChainRates(ImmutableArray<TableReader> tables)
{
    private readonly double? _inputRate = tables[0].Quiet().Read(SharedKeys.SampleRate);

    /// <summary>
    /// The rates of the stages, up to the first whose change is wrong or not known. That stage's own reader reports a
    /// key that is missing.
    /// </summary>
    public ImmutableArray<StageRate> Read()
    {
        List<StageRate> rates = [];
        foreach (TableReader table in tables)
        {
            RateChange before = RateChange.Product(rates.Select(earlier => earlier.Own));
            if (rates.Count > 0)
            {
                CheckOwnSampleRate(table, before);
            }

            if (ReadChange(table, before) is not { } own || !FitsAfter(table, own, rates))
            {
                break;
            }

            rates.Add(new(before, own));
        }

        return [.. rates];
    }

    private RateChange? ReadChange(TableReader table, RateChange before) =>
        table.Quiet().Read(FilterKinds.FamilyKey) switch
        {
            Resampler.Name when _inputRate is { } rate => ResamplerReader.ReadRate(
                table,
                RateRatio.Apply(before, rate)
            ),
            Resampler.Name => null,
            _ when table.Has(ResamplerReader.OutputRate) => null,
            _ => RateKeys.Read(table),
        };

    /// <summary>A later stage may repeat the rate that reaches it.</summary>
    private void CheckOwnSampleRate(TableReader table, RateChange before)
    {
        if (table.Read(SharedKeys.SampleRate) is not { } own || _inputRate is not { } first)
        {
            return;
        }

        double reaching = RateRatio.Apply(before, first);
        if (!RateRatio.AreEqual(own, reaching))
        {
            string truth = before.Changes
                ? $"the stages before this one give it {Quantity.Rounded(reaching, RateRatio.Digits)} Hz"
                : $"the first stage sets {Quantity.Exact(first)} Hz for the whole chain";
            table.Reject(SharedKeys.SampleRate, $"this is {Quantity.Exact(own)} Hz, and {truth}. Remove this key.");
        }
    }

    private static bool FitsAfter(TableReader table, RateChange own, List<StageRate> earlier)
    {
        if (FaultAfter(own, earlier) is not var (key, message))
        {
            return true;
        }

        table.Reject(table.Has(ResamplerReader.OutputRate) ? ResamplerReader.OutputRate : key, message);
        return false;
    }

    private static (Key Key, string Message)? FaultAfter(RateChange own, List<StageRate> earlier)
    {
        // Only where the factors share nothing may the zeros be put in before the samples are dropped.
        int clash = earlier.FindIndex(stage => new RateChange(own.Up, stage.Own.Down).CommonFactor > 1);
        if (clash >= 0)
        {
            var both = new RateChange(own.Up, earlier[clash].Own.Down);
            return (
                RateKeys.Interpolate,
                Invariant($"this goes up by {both.Up} after {ChainStage.Mention(clash + 1, name: null)} has gone down ")
                    + Invariant($"by {both.Down}. The two share the factor {both.CommonFactor}, so no one filter ")
                    + "describes the chain, and FilterGen cannot check it. "
                    + "Go up first and then down, or split the chain between specifications."
            );
        }

        RateChange all = RateChange.Product([.. earlier.Select(stage => stage.Own), own]);
        (Key key, string way, int factor) =
            all.Up > all.Down ? (RateKeys.Interpolate, "up", all.Up) : (RateKeys.Decimate, "down", all.Down);
        return factor <= RateChange.MaxFactor
            ? null
            : (
                key,
                Invariant(
                    $"with this, the stages go {way} by {factor} in all, and {RateChange.MaxFactor} is the limit. "
                ) + "Use smaller factors, or split the chain between specifications."
            );
    }
}
