"""Convex filters by the method of Michalik's report, in powers of w with 200 digits. Used like scipy_reference.py."""
import json
import sys

from mpmath import mp, mpf

mp.dps = 200


def rising(start, count):
    return mp.fprod(mpf(start + k) for k in range(1, count + 1))


def over_zeros(zeros, w):
    """1/P, scaled to 1 at the edge."""
    return mp.fprod(((z * z - 1) / (z * z - w * w)) ** 2 for z in zeros)


def integral(power, low, high, zeros):
    """Of w^power / P, by partial fractions. The zeros must differ."""
    if not zeros:
        return (high ** (power + 1) - low ** (power + 1)) / (power + 1)
    poles = [sign * z for z in zeros for sign in (1, -1)]
    total = 0
    for pole in poles:
        others = [other for other in poles if other != pole]
        value = 1 / mp.fprod((pole - other) ** 2 for other in others)
        slope = -2 * value * mp.fsum(1 / (pole - other) for other in others)
        simple, double = mp.log((high - pole) / (low - pole)), 1 / (low - pole) - 1 / (high - pole)
        for k in range(1, power + 1):
            simple, double = (high**k - low**k) / k + pole * simple, simple + pole * double
        total += value * double + slope * simple
    return total * mp.fprod((z * z - 1) ** 2 for z in zeros)


def greatest(top, bottom):
    """The vector that makes the ratio of two forms greatest."""
    inverse = mp.cholesky(bottom, tol=0) ** -1
    vectors = mp.eigsy(inverse * top * inverse.T)[1]
    return inverse.T * vectors[:, vectors.cols - 1]


def on_sphere(goal, energy, area):
    """The a with sum(a) = 1 and a' energy a = area that makes a' goal a greatest, by bisecting on Lagrange's multiplier."""
    size = energy.rows
    centre = mp.lu_solve(energy, mp.ones(size, 1))
    centre /= mp.fsum(centre)
    plane = mp.matrix([[(row == column) - (row == column + 1) for column in range(size - 1)] for row in range(size)])
    plane *= (mp.cholesky(plane.T * energy * plane) ** -1).T
    curvatures, axes = mp.eigsy(plane.T * goal * plane)
    gradient = axes.T * plane.T * goal * centre
    low, high = mpf(-200), mpf(400)
    for _ in range(120):
        middle = (low + high) / 2
        offset = mp.matrix([g / (max(curvatures) - c + mp.exp(middle)) for g, c in zip(gradient, curvatures)])
        low, high = (middle, high) if mp.norm(offset) ** 2 > area - (centre.T * energy * centre)[0] else (low, middle)
    return centre + plane * axes * offset


def convex(request):
    """The loss in dB, with half power at w = 1."""
    order, convexity, optimize = request["Order"], request["Convexity"], request["Optimize"]
    at, (low, high), zeros = mpf(request["At"]), map(mpf, request["Over"]), [mpf(z) for z in request["Zeros"]]
    size = (order - (convexity + 1) // 2) // 2 + 1
    powers = [2 * order - 2 * k for k in range(2 * size - 1)]
    divisors = [rising(power - convexity, convexity) for power in powers]

    def form(of_power):
        entries = [of_power(power) / divisor for power, divisor in zip(powers, divisors)]
        return mp.matrix([[entries[row + column] for column in range(size)] for row in range(size)])

    edge = form(lambda power: 1)
    goal = form({
        "slope": lambda power: mp.diff(lambda w: w**power * over_zeros(zeros, w), at),
        "asymptote": lambda power: mpf(power == 2 * order),
        "loss": lambda power: at**power,
        "energy": lambda power: integral(power, low, high, zeros),
    }[optimize])
    if request["Area"]:
        best = on_sphere(goal, form(lambda power: integral(power, mpf(0), mpf(1), zeros)), mpf(request["Area"]))
    elif (optimize == "loss" and at < 1) or (optimize == "energy" and high <= 1):
        best = greatest(edge, goal)
    else:
        best = greatest(goal, edge)

    terms = [mp.fsum(best[j] * best[k - j] for j in range(size) if 0 <= k - j < size) / divisors[k] for k in range(len(powers))]

    def psi(w):
        return mp.fsum(term * w**power for term, power in zip(terms, powers)) / mp.fsum(terms) * over_zeros(zeros, w)

    return [float(10 * mp.log10(1 + psi(mpf(w)))) for w in request["Frequencies"]]


def jacobi(request):
    """The loss of an ultraspherical filter."""
    order, alpha = request["Order"], mpf(request["Alpha"])
    return [float(10 * mp.log10(1 + (mp.jacobi(order, alpha, alpha, w) / mp.jacobi(order, alpha, alpha, 1)) ** 2)) for w in map(mpf, request["Frequencies"])]


if __name__ == "__main__":
    json.dump([globals()[sys.argv[1]](request) for request in json.load(sys.stdin)], sys.stdout)
