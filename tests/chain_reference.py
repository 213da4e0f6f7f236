"""Chains of filters from SciPy. Usage: chain_reference.py FUNCTION, with a JSON list of requests on standard input."""

import json
import sys

import numpy as np
from scipy import signal

GRID_POINTS = 20001


def polynomials(stage, rate):
    """A stage as (b, a) pairs in series. SciPy designs what it can, and takes any other stage's coefficients."""
    family = stage["Family"]
    if family == "butterworth":
        sos = signal.butter(stage["Order"], stage["Cutoff"], stage["Band"], output="sos", fs=rate)
    elif family == "chebyshev1":
        sos = signal.cheby1(stage["Order"], stage["Ripple"], stage["Cutoff"], stage["Band"], output="sos", fs=rate)
    elif family == "notch":
        return [signal.iirnotch(stage["Cutoff"], stage["Cutoff"] / stage["Bandwidth"], fs=rate)]
    elif family == "moving-average":
        return [(np.ones(stage["Order"]) / stage["Order"], [1])]
    elif family == "comb":
        # Whole numbers keep SciPy's test of the period exact.
        period, is_peak = stage["Order"], stage["Band"] == "peak"
        quality = rate / period / stage["Bandwidth"]
        return [signal.iircomb(1, quality, stage["Band"], fs=period, pass_zero=is_peak)]
    else:
        return from_coefficients(stage["Coefficients"])
    return [(row[:3], row[3:]) for row in sos]


def from_coefficients(digital):
    """The (b, a) pairs of a filter as FilterGen's JSON gives it."""
    pairs = [(row[:3], row[3:]) for row in digital.get("sos", [])]
    if "taps" in digital:
        pairs.append((digital["taps"], [1]))
    for comb in digital.get("combs", []):
        gap = [0] * (comb["period"] - 1)
        pairs.append(([comb["b"][0], *gap, comb["b"][1]], [comb["a"][0], *gap, comb["a"][1]]))
    return pairs


def response(pairs, hertz, rate):
    return np.prod([signal.freqz(b, a, hertz, fs=rate)[1] for b, a in pairs], axis=0)


def run(pairs, samples):
    for b, a in pairs:
        samples = signal.lfilter(b, a, samples)
    return samples


def compare(request):
    """How a chain's design and its built form differ from the product of its stages, and its worst-case input."""
    rate = request["SampleRate"]
    product = [pair for stage in request["Stages"] for pair in polynomials(stage, rate)]
    built = from_coefficients(request["Built"])

    hertz = np.linspace(0, rate / 2, GRID_POINTS)
    wanted = response(product, hertz, rate)
    designed = response(from_coefficients(request["Design"]), hertz, rate)
    reference = response(from_coefficients(request["Reference"]), hertz, rate)

    impulse = np.zeros(request["Length"])
    impulse[0] = 1
    full_scale = 2 ** (request["SampleBits"] - 1)
    input_scale = 2 ** (request["InputBits"] - 1)
    hardest = np.where(run(built, impulse)[::-1] < 0, -input_scale, input_scale - 1)
    samples = np.concatenate([hardest, -1 - hardest])
    linear = run(built, samples * (full_scale / input_scale))
    return {
        "design_error": float(np.abs(designed - wanted).max() / np.abs(wanted).max()),
        "built_error": float(np.abs(response(built, hertz, rate) - reference).max()),
        "samples": samples.tolist(),
        "outputs": np.clip(linear, -full_scale, full_scale - 1).tolist(),
        "peak_gain": float(np.abs(linear).max() / full_scale),
    }


if __name__ == "__main__":
    json.dump([globals()[sys.argv[1]](request) for request in json.load(sys.stdin)], sys.stdout)
