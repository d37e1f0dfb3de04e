"""Seeded random surfaces for the comparison with FLINT and Singular."""

import itertools
import math
import random
from collections.abc import Callable, Sequence

from flint import fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx

RING = fmpz_mpoly_ctx.get(("x", "y", "z", "w"), "deglex")
X, Y, Z, W = RING.gens()
Basis = Callable[[int, int], Sequence[int]]


def exponents(degree: int) -> list[tuple[int, ...]]:
    return [e for e in itertools.product(range(degree + 1), repeat=4) if sum(e) == degree]


class Surfaces:
    """Every random number in a construction has up to `digits` digits, as in the paper."""

    def __init__(self, seed: str, digits: int = 5) -> None:
        self.random = random.Random(seed)
        self.bound: int = 10**digits - 1

    def number(self) -> int:
        return self.random.randint(-self.bound, self.bound)

    def form(self, degree: int) -> fmpz_mpoly:
        return RING.from_dict({e: self.number() for e in exponents(degree)})

    def moved(self, surface: fmpz_mpoly) -> fmpz_mpoly:
        return surface.compose(*(self.form(1) for _ in range(4)))

    def double_curve(self, degree: int, a: int, b: int) -> fmpz_mpoly:
        f, g = self.form(a), self.form(b)
        first, mixed, second = (self.form(degree - k) for k in (2 * a, a + b, 2 * b))
        return f * f * first + f * g * mixed + g * g * second

    def elliptic_scroll(self) -> fmpz_mpoly:
        pairs = itertools.product((X * X, X * Y, Y * Y), (Z * Z, Z * W, W * W))
        return self.moved(sum((a * b * self.number() for a, b in pairs), RING.constant(0)))

    def enriques(self) -> fmpz_mpoly:
        faces = (X * Y * Z) ** 2 + (X * Y * W) ** 2 + (X * Z * W) ** 2 + (Y * Z * W) ** 2
        return self.moved(faces + X * Y * Z * W * self.form(2))

    def projected(self, degree: int, basis: Basis) -> fmpz_mpoly:
        """A general projection of the surface that `basis` parametrises."""
        matrix = [[self.number() for _ in basis(0, 0)] for _ in range(4)]
        monomials = exponents(degree)
        grid = list(itertools.product(range(-12, 13), repeat=2))
        rows = []
        for s, t in self.random.sample(grid, 2 * len(monomials)):
            point = [sum(a * b for a, b in zip(row, basis(s, t), strict=True)) for row in matrix]
            rows.append([math.prod(map(pow, point, monomial)) for monomial in monomials])
        kernel, _ = fmpz_mat(rows).nullspace()
        return RING.from_dict({e: kernel[i, 0] for i, e in enumerate(monomials)}).primitive()[1]

    def ruled(self, degree: int) -> fmpz_mpoly:
        low, high = range(degree // 2 + 1), range((degree + 1) // 2 + 1)
        return self.projected(degree, lambda s, t: [s**k for k in low] + [t * s**k for k in high])

    def veronese(self) -> fmpz_mpoly:
        return self.projected(4, lambda s, t: [1, s, t, s * s, s * t, t * t])

    def del_pezzo(self, degree: int) -> fmpz_mpoly:
        """Plane cubics through the coordinate points, and for degree 5 through (1:1:1) too."""

        def cubics(s: int, t: int) -> list[int]:
            others = [s, t, s * s, t * t, s * s * t, s * t * t]
            return [*others, s * t] if degree == 6 else [m - s * t for m in others]

        return self.projected(degree, cubics)


def smooth(degree: int) -> Callable[[Surfaces], fmpz_mpoly]:
    return lambda surfaces: surfaces.form(degree)


FAMILIES: dict[str, Callable[[Surfaces], fmpz_mpoly]] = {
    "ruled-elliptic-4": Surfaces.elliptic_scroll,
    "del-pezzo-4": lambda surfaces: surfaces.double_curve(4, 1, 2),
    "ruled-4": lambda surfaces: surfaces.ruled(4),
    "smooth-4": smooth(4),
    "veronese-4": Surfaces.veronese,
    "smooth-5": smooth(5),
    "del-pezzo-5": lambda surfaces: surfaces.del_pezzo(5),
    "ruled-5": lambda surfaces: surfaces.ruled(5),
    "enriques-6": Surfaces.enriques,
    "k3-6": lambda surfaces: surfaces.double_curve(6, 2, 3),
    "del-pezzo-6": lambda surfaces: surfaces.del_pezzo(6),
    **{f"smooth-{degree}": smooth(degree) for degree in (6, 7, 8, 9, 10, 12)},
}
