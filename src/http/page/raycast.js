// Casts rays at a polynomial surface inside the unit ball. It needs no graphics hardware.

const LIGHT = [-0.42, 0.56, 0.714];
const HALFWAY = [-0.227, 0.302, 0.926];
/** The colours in the shade and in the light, of the side that the front view shows and of the other. */
const PAINTS = [[[66, 78, 98], [242, 240, 230]], [[110, 62, 28], [250, 200, 140]]];

/**
 * The polynomial whose three variables are replaced by affine forms, each given as `[a, b, c, constant]`.
 * The coefficient of `x^i y^j z^k` is at `(i·side + j)·side + k`.
 * @param {number[][]} terms
 * @param {number[][]} forms
 * @param {number} side
 */
function substitute(terms, forms, side) {
  const steps = [side * side, side, 1, 0];
  /**
   * Horner's rule in each variable in turn.
   * @param {number[][]} some
   * @param {number} variable
   * @returns {Float64Array}
   */
  const expand = (some, variable) => {
    let sum = new Float64Array(side ** 3);
    for (let power = Math.max(...some.map((term) => term[variable])); power >= 0; power--) {
      const group = some.filter((term) => term[variable] === power);
      const next = variable < 2 ? expand(group, variable + 1) : new Float64Array(side ** 3);
      if (variable === 2) group.forEach((term) => (next[0] += term[3]));
      for (let place = 0; place < sum.length; place++) {
        if (sum[place] === 0) continue;
        for (let k = 0; k < 4; k++) next[place + steps[k]] += sum[place] * forms[variable][k];
      }
      sum = next;
    }
    return sum;
  };
  return expand(terms, 0);
}

/**
 * @param {Float64Array} polynomial
 * @param {number} degree
 * @param {number} t
 */
function evaluate(polynomial, degree, t) {
  let value = 0;
  for (let k = degree; k >= 0; k--) value = value * t + polynomial[k];
  return value;
}

export class Caster {
  /**
   * @param {Model} model
   * @param {number[][]} axes The model's axes in terms of right, up and away from the viewer.
   */
  constructor({ terms, origin, scale, radius }, axes) {
    const side = 1 + Math.max(...terms.map(([i, j, k]) => i + j + k));
    const forms = axes.map((axis, k) => [...axis.map((entry) => entry * scale[k] * radius), origin[k]]);
    this.side = side;
    this.coefficients = substitute(terms, forms, side);
    /** The polynomial along a ray, and its derivatives. */
    this.derivatives = Array.from({ length: side }, () => new Float64Array(side));
    /** The derivatives by `x` and `y` along the ray. */
    this.slopes = [new Float64Array(side), new Float64Array(side)];
    this.roots = new Float64Array(side);
  }

  /**
   * Writes the colour at `(x, y)` to `pixels`, which stay white where the ray meets nothing.
   * @param {number} x
   * @param {number} y
   * @param {Uint8ClampedArray} pixels
   * @param {number} offset
   */
  shade(x, y, pixels, offset) {
    if (x * x + y * y >= 1) return;
    this.aim(x, y);
    const degree = this.side - 1;
    const t = this.firstRoot(Math.sqrt(1 - x * x - y * y));
    if (Number.isNaN(t)) return;
    const dt = evaluate(this.derivatives[1], degree - 1, t);
    const [dx, dy] = [evaluate(this.slopes[0], degree, t), evaluate(this.slopes[1], degree, t)];
    const length = -Math.sign(dt) * Math.sqrt(dx * dx + dy * dy + dt * dt) || 1;
    const [nx, ny, nz] = [dx / length, dy / length, -dt / length];
    const wrapped = (0.5 + 0.5 * (nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2])) ** 2;
    const light = (0.75 * wrapped + 0.25 * nz) * (0.86 - 0.16 * t);
    const sheen = 0.5 * Math.max(0, nx * HALFWAY[0] + ny * HALFWAY[1] + nz * HALFWAY[2]) ** 60;
    // The equation is monic in the front view's depth, which fixes its sign towards that viewer.
    const [dark, bright] = PAINTS[(dt < 0) === (degree % 2 === 0) ? 0 : 1];
    for (let k = 0; k < 3; k++) {
      const colour = dark[k] + (bright[k] - dark[k]) * light;
      pixels[offset + k] = colour + (255 - colour) * sheen;
    }
  }

  /**
   * Restricts the equation and its derivatives to the ray through `(x, y)`.
   * @param {number} x
   * @param {number} y
   */
  aim(x, y) {
    const { side, coefficients, derivatives, slopes } = this;
    for (let k = 0; k < side; k++) {
      let value = 0, dx = 0, dy = 0;
      for (let i = side - 1 - k; i >= 0; i--) {
        let term = 0, slope = 0;
        for (let j = side - 1 - k - i; j >= 0; j--) {
          slope = slope * y + term;
          term = term * y + coefficients[(i * side + j) * side + k];
        }
        dx = dx * x + value;
        dy = dy * x + slope;
        value = value * x + term;
      }
      derivatives[0][k] = value;
      slopes[0][k] = dx;
      slopes[1][k] = dy;
    }
    for (let order = 1; order < side; order++) {
      for (let k = 0; k < side - order; k++) derivatives[order][k] = (k + 1) * derivatives[order - 1][k + 1];
    }
  }

  /**
   * The first root within `reach`, or NaN. Each derivative is monotone between the roots of the next.
   * @param {number} reach
   */
  firstRoot(reach) {
    const { side, derivatives, roots } = this;
    let count = 0;
    for (let degree = 1; degree < side; degree++) {
      const order = side - 1 - degree;
      let found = 0, low = -reach, negative = evaluate(derivatives[order], degree, low) < 0;
      roots[count] = reach;
      for (let k = 0; k <= count; k++) {
        const high = roots[k];
        if (evaluate(derivatives[order], degree, high) < 0 !== negative) {
          roots[found++] = this.rootBetween(order, low, high, negative);
          if (order === 0) return roots[0];
          negative = !negative;
        }
        low = high;
      }
      count = found;
    }
    return NaN;
  }

  /**
   * Newton's method, falling back on bisection.
   * @param {number} order
   * @param {number} low
   * @param {number} high
   * @param {boolean} rising
   */
  rootBetween(order, low, high, rising) {
    const degree = this.side - 1 - order;
    let t = (low + high) / 2;
    for (let step = 1, rounds = 0; Math.abs(step) > 1e-7 && rounds < 40; rounds++) {
      const value = evaluate(this.derivatives[order], degree, t);
      if (value < 0 === rising) low = t;
      else high = t;
      step = -value / evaluate(this.derivatives[order + 1], degree - 1, t);
      if (!(t + step >= low && t + step <= high)) step = (low + high) / 2 - t;
      t += step;
    }
    return t;
  }
}
