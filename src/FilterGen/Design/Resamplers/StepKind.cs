namespace FilterGen.Design.Resamplers;

/// <summary>The kinds of filter that a resampler is made of.</summary>
internal enum StepKind
{
    /// <summary>Any symmetric taps.</summary>
    Fir,

    /// <summary>Taps of which one phase is a plain delay. With a factor of 2, it is a half-band filter.</summary>
    Nyquist,

    /// <summary>A half-band pair of all-pass filters.</summary>
    Allpass,

    Cic,
}
