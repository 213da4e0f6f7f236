"""Reference values from SciPy. Usage: scipy_reference.py FUNCTION, with a JSON list of requests on standard input."""

import json
import sys

import numpy as np
from scipy import integrate, optimize, signal
from scipy.io import wavfile

SAMPLE_RATE = 48000


def prototype(keys):
    """SciPy's low-pass prototype, scaled so that the edge that the keys name lies at 1 rad/s."""
    order, ripple, attenuation = keys["Order"], keys["Ripple"], keys["Attenuation"]
    zeros, poles, gain = {
        "butterworth": lambda: signal.buttap(order),
        "chebyshev1": lambda: signal.cheb1ap(order, ripple),
        "chebyshev2": lambda: signal.cheb2ap(order, attenuation),
        "elliptic": lambda: signal.ellipap(order, ripple, attenuation),
        "bessel": lambda: signal.besselap(order),
    }[keys["Family"]]()
    poles = np.atleast_1d(poles)
    rippled = keys["Family"] in ("chebyshev1", "elliptic")
    if keys["Stopband"] or (keys["Passband"] and rippled):
        return zeros, poles, gain

    loss = ripple if keys["Passband"] else 10 * np.log10(2)
    edge = optimize.brentq(
        lambda w: decibels(signal.freqs_zpk(zeros, poles, gain, [w])[1])[0] + loss,
        1 if rippled else 1e-9,
        np.abs(zeros).min() if len(zeros) else 1e4,
        xtol=1e-300,
        rtol=1e-15,
        maxiter=500,
    )
    return signal.lp2lp_zpk(zeros, poles, gain, 1 / edge)


def transform(keys, edges):
    move = {
        "lowpass": signal.lp2lp_zpk,
        "highpass": signal.lp2hp_zpk,
        "bandpass": signal.lp2bp_zpk,
        "bandstop": signal.lp2bs_zpk,
    }[keys["Band"]]
    place = edges if len(edges) == 1 else (np.sqrt(edges[0] * edges[1]), edges[1] - edges[0])
    return move(*prototype(keys), *place)


def decibels(gain):
    return 20 * np.log10(np.maximum(np.abs(gain), 1e-300))


def polar(gain):
    return {"db": decibels(gain).tolist(), "degrees": np.angle(gain, deg=True).tolist()}


def response(request):
    keys, hertz = request["Keys"], np.array(request["Hertz"])
    edges = np.array(keys["Cutoff"] or keys["Passband"] or keys["Stopband"])
    digital = signal.bilinear_zpk(*transform(keys, np.tan(np.pi * edges / SAMPLE_RATE)), fs=0.5)
    return {
        "analog": polar(signal.freqs_zpk(*transform(keys, edges / 1000), hertz / 1000)[1]),
        "digital": polar(signal.freqz_zpk(*digital, hertz, fs=SAMPLE_RATE)[1]),
    }


def least_order(keys):
    find = {
        "butterworth": signal.buttord,
        "chebyshev1": signal.cheb1ord,
        "chebyshev2": signal.cheb2ord,
        "elliptic": signal.ellipord,
    }[keys["Family"]]

    def order(**domain):
        edges = (np.array(keys[band], dtype=float) for band in ("Passband", "Stopband"))
        return int(find(*edges, keys["Ripple"], keys["Attenuation"], **domain)[0])

    return {"analog": order(analog=True), "digital": order(fs=SAMPLE_RATE)}


def sos_response(request):
    return polar(signal.sosfreqz(request["Sos"], request["Hertz"], fs=request["SampleRate"])[1])


def sos_filter(request):
    return signal.sosfilt(request["Sos"], np.array(request["Samples"], dtype=float)).tolist()


def butterworth_sos(request):
    return signal.butter(request["Order"], request["Edges"], request["Band"], fs=request["SampleRate"], output="sos").tolist()


def stage_ratios(stage, rate):
    """A stage as SciPy designs it, as pairs of b and a in series."""
    if stage["Family"] == "comb":
        return [signal.iircomb(stage["Hertz"], stage["Hertz"] / stage["Size"], stage["Band"], fs=rate, pass_zero=stage["Band"] == "peak")]
    if stage["Family"] == "butterworth":
        return [(row[:3], row[3:]) for row in signal.butter(stage["Size"], stage["Hertz"], stage["Band"], fs=rate, output="sos")]
    if stage["Family"] == "moving-average":
        return [(np.full(stage["Size"], 1 / stage["Size"]), [1])]
    return [(stage["Taps"], [1])]


def json_ratios(digital):
    """The coefficients of FilterGen's JSON, read as its manual says."""
    ratios = [([0] * digital.get("delay_samples", 0) + digital.get("taps", [1]), [1])]
    for comb in digital.get("combs", []):
        ratios.append(tuple([comb[key][0], *[0] * (comb["period"] - 1), comb[key][1]] for key in "ba"))
    return ratios + [(row[:3], row[3:]) for row in digital.get("sos", [])]


def csv_ratios(path, layout):
    table = np.loadtxt(path, delimiter=",", ndmin=2)
    if layout != "chain-csv":
        return [(row[:3], row[3:]) for row in table] if layout == "sos-csv" else [(table[:, 0], [1])]
    factors = [table[table[:, 0] == number] for number in np.unique(table[:, 0])]
    return [tuple(np.bincount(rows[:, 1].astype(int), rows[:, column]) for column in (2, 3)) for rows in factors]


def chain(request):
    """The response and the output of filters in series: of some stages, of FilterGen's JSON, or of its CSV."""
    rate = request["SampleRate"]
    if "Stages" in request:
        ratios = [ratio for stage in request["Stages"] for ratio in stage_ratios(stage, rate)]
    else:
        ratios = json_ratios(request["Json"]) if "Json" in request else csv_ratios(request["Path"], request["Layout"])
    gain, output = 1, np.array(request["Samples"], dtype=float)
    for b, a in ratios:
        gain = gain * signal.freqz(b, a, np.array(request["Hertz"], dtype=float), fs=rate)[1]
        output = signal.lfilter(b, a, output)
    return {"real": gain.real.tolist(), "imaginary": gain.imag.tolist(), "output": output.tolist()}


def bessel_poles(order):
    return [[pole.real, pole.imag] for pole in signal.besselap(order, norm="mag")[1]]


def merits(request):
    """What compare shows of a low-pass or high-pass: by dense sampling, from the poles and zeros or the sections."""
    design, edge, rate = request["Design"], request["Edge"], request["SampleRate"]
    top = rate / 2 if rate else None
    hertz = np.linspace(0, edge, 20001) if request["Band"] == "lowpass" else np.linspace(edge, top, 200001)
    if rate:
        gain = signal.sosfreqz(design["sos"], hertz, fs=rate)[1]
        times = np.arange(40000) / rate
        step = signal.sosfilt(design["sos"], np.ones(len(times)))
        poles = np.concatenate([np.roots(np.trim_zeros(row[3:], "b")) for row in design["sos"]])
        poles = (poles - 1) / (poles + 1)
    else:
        zeros, poles = ([complex(*root) for root in design[key]] for key in ("zeros", "poles"))
        gain = signal.freqs_zpk(zeros, poles, design["gain"], 2 * np.pi * hertz / design["scale"])[1]
        times, step = signal.step((zeros, poles, design["gain"]), T=np.linspace(0, 400, 40001))
        times = times / design["scale"]
    delay = -np.gradient(np.unwrap(np.angle(gain)), 2 * np.pi * hertz, edge_order=2)
    start = 0 if request["Band"] == "lowpass" else abs(gain[-1])
    excess = (step - step[-1]) / (step[-1] - start)
    return {
        "group_delay_variation_s": np.ptp(delay),
        "overshoot_percent": 100 * excess.max(),
        "settling_time_s": times[np.nonzero(abs(excess) > 0.02)[0][-1] + 1],
        "highest_pole_q": max(abs(pole) / (-2 * pole.real) for pole in poles),
        "energy_loss_percent": 100 * (1 - integrate.trapezoid(abs(gain) ** 2, hertz) / np.ptp(hertz)),
    }


def fir_fit(keys, taps):
    """The ripple and the attenuation of taps at their most favourable gain, by the rules of a mask."""
    passes, stops = keys["Passband"], keys["Stopband"]
    edges = [0, *sorted(passes + stops), SAMPLE_RATE / 2]
    hertz, gain = signal.freqz(taps, worN=64 * len(taps), fs=SAMPLE_RATE)
    hertz, gain = np.append(hertz, edges), np.abs(np.append(gain, signal.freqz(taps, worN=edges, fs=SAMPLE_RATE)[1]))
    bands = [gain[(hertz >= low) & (hertz <= high)] for low, high in zip(edges[::2], edges[1::2])]
    first_pass = 0 if keys["Band"] in ("lowpass", "bandstop") else 1
    passband, stopband = np.concatenate(bands[first_pass::2]), np.concatenate(bands[1 - first_pass :: 2])
    scale = 10 ** (-keys["Ripple"] / 20) / passband.min()
    ripple = max(decibels(passband.max() / passband.min()), decibels(scale * gain.max()))
    return ripple, -decibels(scale * stopband.max())


def fir_bands(keys):
    """The edges of the passbands and stopbands, and the gain in each."""
    edges = [0, *sorted(keys["Passband"] + keys["Stopband"]), SAMPLE_RATE / 2]
    return edges, np.array({"lowpass": [1, 0], "highpass": [0, 1], "bandpass": [0, 1, 0], "bandstop": [1, 0, 1]}[keys["Band"]])


def remez_length(request):
    """The fewest taps, from Least to Most, with which remez meets the mask at any of several weights; None if none does."""
    keys = request["Keys"]
    edges, gains = fir_bands(keys)
    passing = np.tanh(keys["Ripple"] * np.log(10) / 40)
    ratio = passing / 10 ** (-keys["Attenuation"] / 20)
    for length in range(request["Least"], request["Most"] + 1):
        for stretch in (1 / (1 + passing), 1, 0.9, 1.1):
            try:
                taps = signal.remez(length, edges, gains, weight=np.where(gains, 1, ratio * stretch), grid_density=32, maxiter=100, fs=SAMPLE_RATE)
            except ValueError:
                continue
            ripple, attenuation = fir_fit(keys, taps)
            if ripple <= keys["Ripple"] and attenuation >= keys["Attenuation"]:
                return length
    return None


def remez_bands(request):
    """What remez gives at each of some lengths, for bands with a gain and a deviation; None where it fails."""
    bands, kind = request["Bands"], request["Kind"]
    edges = [edge for band in bands for edge in (band["From"], band["To"])]
    # A differentiator's desired gain is a slope against cycles a sample.
    gains = [band["Gain"] * (2 * np.pi if kind == "differentiator" else 1) for band in bands]
    weights = [1 / band["Deviation"] for band in bands]

    def design(length):
        try:
            taps = signal.remez(length, edges, gains, weight=weights, type=kind, grid_density=64, maxiter=100, fs=SAMPLE_RATE)
        except ValueError:
            return None
        return taps.tolist() if np.isfinite(taps).all() else None

    return [design(length) for length in request["Lengths"]]


def fir_taps(request):
    """Each method as SciPy gives it, for a length and both edges, with equal weights."""
    keys, length = request["Keys"], request["Length"]
    edges, gains = fir_bands(keys)
    if keys["Family"] == "equiripple":
        return signal.remez(length, edges, gains, grid_density=512, maxiter=100, fs=SAMPLE_RATE).tolist()
    if keys["Family"] == "least-squares":
        return signal.firls(length, edges, np.repeat(gains, 2), fs=SAMPLE_RATE).tolist()
    transitions = np.reshape(edges[1:-1], (-1, 2))
    return signal.firwin(length, transitions.mean(axis=1), width=np.ptp(transitions, axis=1).min(), pass_zero=bool(gains[0]), fs=SAMPLE_RATE).tolist()


def fir_response(request):
    return polar(signal.freqz(request["Taps"], worN=request["Hertz"], fs=request["SampleRate"])[1])


def save_design(request):
    """Saves an elliptic or Butterworth filter as NumPy users do, and gives the response of what was saved."""
    order, edges, band = request["Order"], request["Edges"], request["Band"]
    design = (lambda **rest: signal.ellip(order, 0.5, 60, edges, band, **rest)) if request["Elliptic"] else (lambda **rest: signal.butter(order, edges, band, **rest))
    saved = design(fs=SAMPLE_RATE, output=request["Layout"])
    np.savetxt(request["Path"], saved, delimiter=",")
    gain = signal.sosfreqz(saved, request["Hertz"], fs=SAMPLE_RATE) if request["Layout"] == "sos" else signal.freqz(*saved, request["Hertz"], fs=SAMPLE_RATE)
    return polar(gain[1])


def gain_of(coefficients, radians):
    if coefficients["Sos"]:
        return signal.sosfreqz(coefficients["Sos"], radians)[1]
    return signal.freqz(coefficients["Taps"], worN=radians)[1]


def fidelity(request):
    """How far the greatest difference of two complex responses lies under the peak of the design's, in decibels."""
    near_zero = np.geomspace(1e-7, np.pi / 2, 10000)
    parts = [np.linspace(0, np.pi, 10001), near_zero, np.pi - near_zero]
    for row in request["Design"]["Sos"] or []:
        parts += [abs(np.angle(pole)) + (1 - abs(pole)) * np.linspace(-8, 8, 201) for pole in np.roots(row[3:])]
    radians = np.unique(np.clip(np.concatenate(parts), 0, np.pi))
    design = gain_of(request["Design"], radians)
    error = np.abs(gain_of(request["Built"], radians) - design).max()
    return float(decibels(np.abs(design).max()) - decibels(error))


def sos_figures(request):
    """The gain, phase and group delay at some frequencies, and the step response's overshoot as a share."""
    sos, hertz, rate = request["Sos"], np.array(request["Hertz"], dtype=float), request["SampleRate"]
    gain = signal.sosfreqz(sos, hertz, fs=rate)[1]
    turn = np.angle(signal.sosfreqz(sos, hertz + 1e-6 * rate, fs=rate)[1] / gain)
    step = signal.sosfilt(sos, np.ones(20000))
    return {
        "db": decibels(gain).tolist(),
        "degrees": np.angle(gain, deg=True).tolist(),
        "delay": (-turn / (2e-6 * np.pi * rate)).tolist(),
        "overshoot": float(step.max() / step[-1] - 1) if abs(step[-1]) > 1e-9 else None,
    }


def read_wav(path):
    rate, samples = wavfile.read(path)
    return {"rate": rate, "type": str(samples.dtype), "samples": samples.ravel().tolist()}


if __name__ == "__main__":
    json.dump([globals()[sys.argv[1]](request) for request in json.load(sys.stdin)], sys.stdout)
