"""Weights of operators, lines and fractional sections, by the recurrences in Siwczynska's papers, with 300 digits.

A series is the list of its first weights. Every step is a plain convolution, so nothing here shares a method with the
product's contour integral. Usage: series_reference.py FUNCTION, with a JSON list of requests on standard input.
"""
import json
import sys

from mpmath import mp, mpc, mpf

mp.dps = 300


def constant(value, count):
    return [mp.mpmathify(value)] + [mpf(0)] * (count - 1)


def plus(a, b):
    return [x + y for x, y in zip(a, b)]


def scaled(factor, a):
    return [factor * x for x in a]


def times(a, b):
    return [mp.fdot(a[: n + 1], b[n::-1]) for n in range(len(a))]


def over(a, b):
    quotient = []
    for n in range(len(a)):
        quotient.append((a[n] - mp.fdot(quotient, b[n:0:-1])) / b[0])
    return quotient


def root_of(a):
    root = [mp.sqrt(a[0])]
    for n in range(1, len(a)):
        root.append((a[n] - mp.fdot(root[1:], root[:0:-1])) / (2 * root[0]))
    return root


def factor(root, power, count):
    """(root - z)^power."""
    if root == 0:
        return [mpf(-1) ** power * (n == power) for n in range(count)]
    weights = [root**power]
    for n in range(1, count):
        weights.append(weights[-1] * (n - 1 - power) / (n * root))
    return weights


def pair(a, sign):
    """cosh and sinh of a series for sign 1; cos and sin for sign -1."""
    even, odd = ([mp.cosh(a[0])], [mp.sinh(a[0])]) if sign > 0 else ([mp.cos(a[0])], [mp.sin(a[0])])
    slopes = [m * x for m, x in enumerate(a)]
    for n in range(1, len(a)):
        even, odd = even + [sign * mp.fdot(odd, slopes[n:0:-1]) / n], odd + [mp.fdot(even, slopes[n:0:-1]) / n]
    return even, odd


def exp(a):
    weights, slopes = [mp.exp(a[0])], [m * x for m, x in enumerate(a)]
    for n in range(1, len(a)):
        weights.append(mp.fdot(weights, slopes[n:0:-1]) / n)
    return weights


def floats(a):
    return [float(mp.re(x)) for x in a]


def operator(request):
    count, name = request["Count"], request["Function"]
    a = constant(request["Scale"], count)
    for *root, power in request["Factors"]:
        for each in [mpf(root[0])] if len(root) == 1 else [mpc(root[0], root[1]), mpc(root[0], -root[1])]:
            a = times(a, factor(each, mpf(power), count))
    a = [mp.re(x) for x in a]
    if name in (None, "exp"):
        return floats(exp(a) if name else a)
    even, odd = pair(a, 1 if name.endswith("h") else -1)
    return floats({"cos": lambda: even, "sin": lambda: odd, "tan": lambda: over(odd, even), "cot": lambda: over(even, odd)}[name[:3]]())


def derivative(request, power=1):
    """The request's rule for s, to a power."""
    count, power = request["Count"], mpf(power)
    difference = factor(mpf(1), power, count)
    rest = {
        "backward": lambda: constant(1, count),
        "bdf2": lambda: scaled(mpf(2) ** -power, factor(mpf(3), power, count)),
        "bilinear": lambda: [mpf(2) ** power * mp.binomial(-power, n) for n in range(count)],
    }[request["Rule"].replace("wave", "bdf2")]()
    return scaled(mpf(request["Rate"]) ** power, times(difference, rest))


def loaded(request, chain, input_image, output_image, through):
    """A quantity between the request's ends, from the chain matrix times `through`."""
    a11, a12, a21, a22 = chain
    one, load, source = constant(1, len(a11)), request["Load"], request["Source"]
    volts, amperes = (one, scaled(0, one)) if load == "open" else (output_image if load == "matched" else scaled(mpf(load), one), one)
    u1, i1 = plus(times(a11, volts), times(a12, amperes)), plus(times(a21, volts), times(a22, amperes))
    if request["Quantity"] == "input-impedance":
        return over(u1, i1)
    emf = plus(u1, times(input_image, i1) if source == "matched" else scaled(mpf(source), i1))
    return over(times(through, volts if request["Quantity"] == "transfer" else amperes), emf)


def line(request):
    count, quantity, sign = request["Count"], request["Quantity"], -1 if request["Kind"] == "elliptic" else 1
    r, l, g, c = (mpf(value) * mpf(request["Length"]) for value in request["PerMetre"])
    s, one = derivative(request), constant(1, count)
    series, shunt = root_of(plus(constant(r, count), scaled(l, s))), root_of(plus(constant(g, count), scaled(c, s)))
    exponent, surge = times(series, shunt), over(series, shunt)
    if request["Rule"] == "wave":
        # Whole samples of the travel time are a shift; cosh and sinh are then causal only times the propagation.
        whole = int(mp.sqrt(l * c) * request["Rate"] + mpf("1e-9"))
        through = ([mpf(0)] * whole + exp(plus(scaled(mpf(whole) / request["Rate"], s), scaled(-1, exponent))))[:count]
        echo = times(through, through)
        even, odd, propagation = scaled(0.5, plus(one, echo)), scaled(0.5, plus(one, scaled(-1, echo))), through
    else:
        (even, odd), through, propagation = pair(exponent, sign), one, exp(scaled(-1, exponent))
    chain = [even, times(surge, odd), scaled(sign, over(odd, surge)), even]
    direct = dict(zip(["a11", "a12", "a21", "a22", "propagation", "surge-impedance"], chain + [propagation, surge]))
    return floats(direct[quantity] if quantity in direct else loaded(request, chain, surge, surge, through))


def section(request):
    count, quantity = request["Count"], request["Quantity"]
    one, l, c = constant(1, count), mpf(request["Inductance"]), mpf(request["Capacitance"])
    s, fractional = derivative(request), derivative(request, request["Alpha"])
    z, y = (scaled(l, s), scaled(c, fractional)) if request["Band"] == "lowpass" else (over(one, scaled(c, s)), over(one, scaled(l, fractional)))
    a = plus(one, times(z, y))
    chain = {"half": [a, z, y, one], "tee": [a, times(z, plus(one, a)), y, a], "pi": [a, z, times(y, plus(one, a)), a]}[request["Section"]]
    a11, a12, a21, a22 = chain
    input_image, output_image = root_of(over(times(a11, a12), times(a21, a22))), root_of(over(times(a22, a12), times(a21, a11)))
    if quantity == "image-transfer":
        return floats(over(one, plus(root_of(times(a11, a22)), root_of(times(a12, a21)))))
    return floats(input_image if quantity == "image-impedance" else loaded(request, chain, input_image, output_image, one))


if __name__ == "__main__":
    json.dump([globals()[sys.argv[1]](request) for request in json.load(sys.stdin)], sys.stdout)
