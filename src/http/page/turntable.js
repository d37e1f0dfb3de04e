// A surface that turns with the mouse or the arrow keys: coarse at once, then sharp.

import { Caster } from "./raycast.js";

/** Pixels a side: while it turns, and at rest. */
const [COARSE, FINE] = [150, 800];
/** How long one slice of the sharp picture may keep the page busy, in milliseconds. */
const SLICE = 12;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Turntable {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    /** @type {Model | null} */
    this.model = null;
    this.fromBehind = false;
    this.axes = this.home();
    this.frame = 0;
    let last = [0, 0];
    canvas.addEventListener("pointerdown", ({ pointerId, clientX, clientY }) => {
      canvas.setPointerCapture(pointerId);
      last = [clientX, clientY];
    });
    canvas.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (!canvas.hasPointerCapture(pointerId)) return;
      this.turn((clientX - last[0]) / 120, (clientY - last[1]) / 120);
      last = [clientX, clientY];
    });
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Home") this.axes = this.home();
      else if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const [right, down] = ARROWS[event.key] || [0, 0];
      this.turn(0.15 * right, 0.15 * down);
    });
  }

  /** The back view keeps the silhouette and reverses the depth. */
  home() {
    return [[1, 0, 0], [0, 1, 0], [0, 0, this.fromBehind ? -1 : 1]];
  }

  /**
   * @param {Model} model
   * @param {boolean} fromBehind
   */
  show(model, fromBehind) {
    this.model = model;
    this.fromBehind = fromBehind;
    this.axes = this.home();
    this.turn(0, 0);
  }

  clear() {
    cancelAnimationFrame(this.frame);
    this.model = null;
    this.canvas.width = this.canvas.height = COARSE;
  }

  /**
   * Moves the near side to the right and down, by these angles.
   * @param {number} right
   * @param {number} down
   */
  turn(right, down) {
    this.axes = this.axes.map(([x, y, z]) => {
      const depth = x * Math.sin(right) + z * Math.cos(right);
      return [
        x * Math.cos(right) - z * Math.sin(right),
        y * Math.cos(down) + depth * Math.sin(down),
        depth * Math.cos(down) - y * Math.sin(down),
      ];
    });
    if (this.model === null) return;
    const { model, axes } = this;
    cancelAnimationFrame(this.frame);
    this.canvas.setAttribute("aria-busy", "true");
    this.frame = requestAnimationFrame(() => this.paint(new Caster(model, axes), blank(COARSE), 0));
  }

  /**
   * Paints from row `top` on, and shows the picture when it is whole.
   * @param {Caster} caster
   * @param {ImageData} image
   * @param {number} top
   */
  paint(caster, image, top) {
    const size = image.width;
    const deadline = size === COARSE ? Infinity : performance.now() + SLICE;
    let y = top;
    for (; y < size && performance.now() < deadline; y++) {
      for (let x = 0; x < size; x++) {
        caster.shade((2 * x + 1) / size - 1, 1 - (2 * y + 1) / size, image.data, 4 * (y * size + x));
      }
    }
    if (y < size) {
      this.frame = requestAnimationFrame(() => this.paint(caster, image, y));
      return;
    }
    this.canvas.width = this.canvas.height = size;
    /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d")).putImageData(image, 0, 0);
    if (size === COARSE) this.frame = requestAnimationFrame(() => this.paint(caster, blank(FINE), 0));
    else this.canvas.removeAttribute("aria-busy");
  }
}

/** @param {number} size */
function blank(size) {
  return new ImageData(new Uint8ClampedArray(4 * size * size).fill(255), size);
}
