using System.Numerics;
using FilterGen.BackEnds.Common;
using FilterGen.Design.Rational;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;
using FilterGen.Specs.Families;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a user's own H(s), and of the standard curves.</summary>
internal static class RationalReader
{
    private const int MaxRoots = 48;
    private const string WithSampleRate = "there is a sample_rate";

    // A frequency this near to a zero, relative to its size, is on it.
    private const double NullWidth = 1e-9;

    private static readonly KeySet RootKeys = new();
    private static readonly KeySet DigitalKeys = new();

    private static readonly RootsKey Zeros = RootKeys.Add(
        new RootsKey("zeros_hz", SharedKeys.HighestHz, MaxRoots)
        {
            Help = "The zeros of H(s), written as the poles are. A zero at DC is 0, and a notch at f is [0, f].",
            DefaultHelp = "none",
        }
    );

    private static readonly RootsKey Poles = RootKeys.Add(
        new RootsKey("poles_hz", SharedKeys.HighestHz, MaxRoots)
        {
            Help =
                "The poles of H(s), such as [50, [-700, 700]]. A number f is a root at s = -2 pi f, "
                + "and [re, im] is the pair 2 pi (re +- j im).",
            Details = "A stable pole is a positive number, or a pair with a negative `re`.",
            DefaultHelp = "none",
        }
    );

    private static readonly QuantityKey UnityAt = RootKeys.Add(
        new QuantityKey("unity_at", Unit.Hertz, 0, SharedKeys.HighestHz)
        {
            Help = "The frequency at which the gain is 0 dB.",
            Details = "A filter that passes neither DC nor high frequencies needs it.",
            DefaultHelp = "DC, or high frequencies if there is a zero at DC",
        }
    );

    private static readonly ChoiceKey<AnalogMapping?> Mapping = DigitalKeys.Add(
        new ChoiceKey<AnalogMapping?>(
            "discretization",
            Choices.Of<AnalogMapping>().WithAliases(AnalogMapping.Bilinear, "tustin", "trapezoidal")
        )
        {
            Help = "How a given H(s) becomes digital: by a fit of its gain, or by the bilinear transform.",
            Condition = WithSampleRate,
            Default = AnalogMapping.Fit,
        }
    );

    private static readonly QuantityKey Tolerance = DigitalKeys.Add(
        SharedKeys.ApproximationTolerance with
        {
            Help = "How far the gain may be from that of a given H(s), up to 0.45 of the sample rate, in dB.",
            Details = "The bilinear transform is not held to it, but reports how far up it keeps it.",
            Condition = WithSampleRate,
        }
    );

    private static readonly ImmutableArray<string> Families =
    [
        RationalFilter.Name,
        .. StandardCurve.All.Select(curve => curve.Key),
    ];

    public static FilterKind Kind { get; } =
        new(
            [.. Families.Select(family => new Word(family))],
            [
                new("Your own H(s)", "audio.md#your-own-transfer-function", RootKeys)
                {
                    Families = [RationalFilter.Name],
                },
                new("Your own H(s) and the standard curves", "audio.md#the-fit", DigitalKeys) { Families = Families },
            ],
            Read
        )
        {
            TelltaleKey = Poles,
            Advice =
            [
                (ZerosReader.Frequencies, $"the zeros of family {RationalFilter.Name} are given by {Zeros}."),
                (PrototypeReader.Order, "the roots set the order, and a fit adds what it needs. Remove this key."),
            ],
            Complete = (request, filter, targets) => Complete((RationalFilter)request, filter, targets),
        };

    private static RationalFilter? Read(FilterTable filter, string family)
    {
        TableReader table = filter.Table;
        StandardCurve? curve = StandardCurve.All.SingleOrDefault(each => each.Key == family);
        TransferFunction? transfer = curve is null ? ReadOwn(filter) : ReadStandard(table, curve);
        AnalogMapping mapping = table.ReadOrDefault(Mapping);
        double toleranceDb = table.Read(Tolerance) ?? RationalFilter.DefaultToleranceDb;
        table.RejectUnless(Mapping, table.Has(SharedKeys.SampleRate));
        table.RejectUnless(Tolerance, table.Has(SharedKeys.SampleRate));
        table.RejectUnused(BandKeys.BandKey.Name, isUsed: false, "the family has a band to choose");
        if (mapping == AnalogMapping.Bilinear && transfer is { IsProper: false })
        {
            table.Reject(
                Mapping,
                "with more zeros than poles, the bilinear transform has an infinite gain at half the sample rate. "
                    + "Use fit, or add poles above the band until there are as many as zeros."
            );
        }

        if (filter.HasProblems || transfer is null)
        {
            return null;
        }

        return new(family, curve?.Title ?? "Own H(s)", transfer, filter.SampleRate, filter.GainDb)
        {
            Mapping = mapping,
            ToleranceDb = toleranceDb,
        };
    }

    private static TransferFunction ReadStandard(TableReader table, StandardCurve curve)
    {
        foreach (Key key in RootKeys.Where(table.Has))
        {
            table.Reject(key, FamilyReader.OnlyFor(RationalFilter.Name));
        }

        return curve.ToTransferFunction();
    }

    private static TransferFunction? ReadOwn(FilterTable filter)
    {
        ImmutableArray<Complex>? givenZeros = RootListReader.ReadZeros(filter, Zeros);
        ImmutableArray<Complex>? givenPoles = RootListReader.ReadPoles(filter, Poles);
        double? givenUnity = filter.Table.Read(UnityAt);
        if (givenZeros is not { } zeros || givenPoles is not { } poles)
        {
            return null;
        }

        if (zeros.IsEmpty && poles.IsEmpty)
        {
            RequireRoots(filter);
            return null;
        }

        if ((filter.Table.Has(UnityAt) ? givenUnity : DefaultUnityHz(zeros, poles)) is not { } unityHz)
        {
            filter.Require(
                UnityAt,
                "This filter has no level gain at DC or at high frequencies, so say where it has 0 dB, "
                    + "like unity_at = \"1 kHz\"."
            );
            return null;
        }

        if (zeros.Any(zero => (zero - new Complex(0, unityHz)).Magnitude <= NullWidth * zero.Magnitude))
        {
            filter.Table.Reject(
                UnityAt,
                $"the filter has a null at {Quantity.Hertz(unityHz)}, so its gain cannot be 0 dB there. "
                    + "Give a frequency that it passes."
            );
            return null;
        }

        return new TransferFunction(zeros, poles, unityHz);
    }

    private static void RequireRoots(FilterTable filter)
    {
        const string Hint = "Give at least one pole or zero, like poles_hz = [\"1 kHz\"].";
        filter.Require(Poles, Hint);
        if (filter.Table.Has(Poles))
        {
            filter.Table.Reject(Poles, $"the filter has no roots. {Hint}");
        }
    }

    private static double? DefaultUnityHz(ImmutableArray<Complex> zeros, ImmutableArray<Complex> poles)
    {
        if (!zeros.Contains(0))
        {
            return 0;
        }

        return Roots.Count(zeros) == Roots.Count(poles) ? double.PositiveInfinity : null;
    }

    /// <summary>The targets' tightest tolerance stands in where the filter has none.</summary>
    private static RationalFilter Complete(
        RationalFilter request,
        FilterTable filter,
        ImmutableArray<TargetRequest> targets
    )
    {
        if (filter.Table.Has(Tolerance) || targets.Min(target => target.RoundingToleranceDb) is not { } tightestDb)
        {
            return request;
        }

        return request with
        {
            ToleranceDb = Math.Clamp(tightestDb, Tolerance.Min, Tolerance.Max),
        };
    }
}
