using System.Numerics;
using FilterGen.IO.ToolOutput;

namespace FilterGen.Tests.Support;

/// <summary>Runs a built subcircuit in ngspice, in a bench that owes nothing to the generated ones.</summary>
internal static class SpiceBench
{
    /// <summary>2 sqrt(Rs/Rl) U2/E, for out/ngspice/spec.lib between two resistors.</summary>
    public static (double Hertz, Complex Gain)[] Sweep(
        Workspace work,
        string analysis,
        double source = 50,
        double load = 50
    )
    {
        work.Write(
            "sweep.cir",
            Invariant(
                $"""
                * sweep
                .include out/ngspice/spec.lib
                V1 drive 0 ac {2 * Math.Sqrt(source / load)}
                R1 drive in {source}
                X1 in out 0 spec
                R2 out 0 {load}
                .options noopac
                .ac {analysis}
                .end
                """
            )
        );
        Outside.Run(work[""], "ngspice", "-n", "-b", "-r", "sweep.raw", "sweep.cir");
        return [.. SpiceRaw.Read(File.ReadAllBytes(work["sweep.raw"]), "v(out)")];
    }

    public static double Decibels(this Complex gain) => 20 * Math.Log10(gain.Magnitude);
}
