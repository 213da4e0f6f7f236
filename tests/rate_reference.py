"""Changes of rate from SciPy. Usage: rate_reference.py FUNCTION, with a JSON list of requests on standard input."""

import json
import math
import sys

import numpy as np
from scipy import fft, signal

# The import below would otherwise leave a cache in the source tree.
sys.dont_write_bytecode = True

from chain_reference import from_coefficients, run

POINTS_PER_TAP = 16
NOISE_SAMPLES = 300


def impulse_response(step):
    """A step's taps; for a recursive one, its response until doubles no longer show it."""
    length = 1024
    while "sos" in step or "combs" in step:
        response = run(from_coefficients(step), signal.unit_impulse(length))
        last = np.flatnonzero(np.abs(response) > 1e-17 * np.abs(response).max())[-1]
        if last < length // 2:
            return response[: last + 1]
        length *= 2
    return np.array(step["taps"])


def equivalent(digital):
    """The one filter that stands for some steps, by the noble identities."""
    ups = [step["interpolate"] for step in digital["steps"]]
    downs = [step["decimate"] for step in digital["steps"]]
    whole = np.ones(1)
    for k, step in enumerate(digital["steps"]):
        stretched = signal.upfirdn([1], impulse_response(step), math.prod(downs[:k]) * math.prod(ups[k + 1 :]))
        whole = signal.fftconvolve(whole, stretched)
    shared = math.gcd(math.prod(ups), math.prod(downs))
    return shared * whole[::shared]


def worst_case(taps, up, down, low, high):
    """Full scale with the signs of the heaviest phase, ending where that phase is due; and then its opposite."""
    phase = max(range(up), key=lambda p: np.abs(taps[p::up]).sum())
    weights = taps[phase::up]
    lead = next(n for n in range(down) if ((n + len(weights) - 1) * up + phase) % down == 0)
    half = np.concatenate([np.full(lead, high), np.where(weights[::-1] < 0, low, high)])
    half = np.pad(half, (0, -len(half) % down), constant_values=high)
    return np.concatenate([half, low + high - half])


def levels(taps, rate, mask):
    """The extremes of the gain in each band of a low-pass mask, in dB about the nominal gain."""
    size = fft.next_fast_len(max(POINTS_PER_TAP * len(taps), 1 << 16), real=True)
    edges = np.array([mask["Passband"], mask["Stopband"]])
    at_edges = np.exp(-2j * np.pi * np.outer(edges / rate, np.arange(len(taps)))) @ taps
    hertz = np.concatenate([np.arange(size // 2 + 1) * rate / size, edges])
    gains = np.abs(np.concatenate([fft.rfft(taps, size), at_edges]))
    db = 20 * np.log10(np.maximum(gains, 1e-20)) - mask["GainDb"]
    passband = db[hertz <= edges[0]]
    return {
        "ripple": max(np.ptp(passband), -passband.min(), db.max()),
        "attenuation": -db[hertz >= edges[1]].max(),
    }


def fidelity(built, reference):
    size = fft.next_fast_len(max(4 * len(built), 4 * len(reference), 1 << 16), real=True)
    wanted = fft.rfft(reference, size)
    return 20 * np.log10(np.abs(wanted).max() / max(np.abs(fft.rfft(built, size) - wanted).max(), 1e-20))


def compare(request):
    """For a target of report.json: noise and a worst case, what upfirdn makes of them, and its filter's figures."""
    built = request["Built"]
    up, down = built["interpolate"], built["decimate"]
    of_steps = equivalent(built)
    taps = np.array(built.get("taps", of_steps))

    full_input, full_output = 2 ** (built["input_bits"] - 1), 2 ** (built["output_bits"] - 1)
    low, high = (-1, 1) if built["input_bits"] == 1 else (-full_input, full_input - 1)
    length = len(taps) // up + NOISE_SAMPLES * max(down // up, 1)
    random = np.random.default_rng(1)
    noise = random.choice([low, high], length) if built["input_bits"] == 1 else random.integers(low, high, length)
    samples = np.concatenate([worst_case(taps, up, down, low, high), noise])
    count = -(-len(samples) * up // down)
    linear = signal.upfirdn(up * taps, np.pad(samples, (0, 1)) * (full_output / full_input), up, down)[:count]
    return {
        "samples": samples.tolist(),
        "outputs": np.clip(linear, -full_output, full_output - 1).tolist(),
        "peak_gain": max(up * np.abs(taps[p::up]).sum() for p in range(up)),
        "taps_error": np.abs(taps - of_steps).max() / np.abs(taps).max(),
        "fidelity": fidelity(taps, equivalent(built.get("reference", request["Design"]))),
        "levels": request["Mask"] and levels(taps, built["filter_rate"], request["Mask"]),
    }


def recording(request):
    """What upfirdn makes of some samples, with the filter of a target of report.json."""
    built, samples = request["Built"], np.array(request["Samples"])
    up, down = built["interpolate"], built["decimate"]
    count = -(-len(samples) * up // down)
    return signal.upfirdn(up * np.array(built["taps"]), samples, up, down)[:count].tolist()


if __name__ == "__main__":
    json.dump([globals()[sys.argv[1]](request) for request in json.load(sys.stdin)], sys.stdout)
