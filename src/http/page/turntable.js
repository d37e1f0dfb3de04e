// Surfaces that turn and zoom together: as finely as the machine can while they move, and then sharp.

import { Caster } from "./raycast.js";

/** The time for one frame of movement, and for one slice of the sharp picture, in milliseconds. */
const [FRAME, SLICE] = [30, 24];
/** Pixels a side: the least while they move, and the most at rest. */
const [COARSEST, FINEST] = [96, 1600];
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number>} */
const ZOOMS = { "+": 1.25, "=": 1.25, "-": 0.8 };
const HOME = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** @typedef {{canvas: HTMLCanvasElement, caster: Caster}} Easel */

export class Turntable {
  /** @param {HTMLCanvasElement[]} canvases */
  constructor(canvases) {
    this.canvases = canvases;
    /** @type {(Model | null)[]} */
    this.models = canvases.map(() => null);
    this.axes = HOME;
    this.zoom = 1;
    this.coarse = 160;
    this.frame = 0;
    /** @type {Set<HTMLCanvasElement>} The canvases that are not sharp yet. */
    this.stale = new Set();
    const resizing = new ResizeObserver(() => this.repaint(canvases.filter((canvas) => canvas.width !== sharpSide(canvas))));
    for (const canvas of canvases) {
      this.listen(canvas);
      resizing.observe(/** @type {Element} */ (canvas.parentElement));
    }
  }

  /** @param {HTMLCanvasElement} canvas */
  listen(canvas) {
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
    // The wheel scrolls the page until the surface has been clicked.
    canvas.addEventListener("wheel", (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      this.magnify(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    }, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey) return;
      if (event.key === "Home") this.reset();
      else if (event.key in ZOOMS) this.magnify(ZOOMS[event.key]);
      else if (event.key in ARROWS) this.turn(0.15 * ARROWS[event.key][0], 0.15 * ARROWS[event.key][1]);
      else return;
      event.preventDefault();
    });
  }

  /**
   * @param {number} place
   * @param {Model} model
   */
  show(place, model) {
    this.models[place] = model;
    this.repaint([this.canvases[place]]);
  }

  clear() {
    this.models.fill(null);
    this.canvases.forEach((canvas) => (canvas.width = canvas.height = COARSEST));
    this.reset();
  }

  reset() {
    [this.axes, this.zoom] = [HOME, 1];
    this.repaint(this.canvases);
  }

  /** @param {number} factor */
  magnify(factor) {
    this.zoom = Math.min(100, Math.max(0.02, this.zoom * factor));
    this.repaint(this.canvases);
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
    this.repaint(this.canvases);
  }

  /**
   * What a canvas shows, as a PNG file, once it is sharp.
   * @param {number} place
   * @returns {Promise<Blob>}
   */
  async picture(place) {
    const canvas = this.canvases[place];
    while (this.stale.has(canvas)) await new Promise(requestAnimationFrame);
    return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the picture could not be saved")))));
  }

  /** @param {HTMLCanvasElement[]} canvases */
  repaint(canvases) {
    canvases.forEach((canvas) => this.mark(canvas, true));
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const easels = [...this.stale].flatMap((canvas) => {
        const model = this.models[this.canvases.indexOf(canvas)];
        if (model !== null && canvas.clientWidth > 0) return [{ canvas, caster: new Caster(model, this.axes, this.zoom) }];
        this.mark(canvas, false);
        return [];
      });
      if (easels.length === 0) return;
      const start = performance.now();
      for (const easel of easels) {
        const image = blank(Math.min(this.coarse, sharpSide(easel.canvas)));
        for (let line = 0; line < image.height; line++) easel.caster.paintRow(image, line);
        present(easel, image);
      }
      const change = Math.sqrt(FRAME / (performance.now() - start + 1));
      this.coarse = Math.round(Math.min(FINEST, Math.max(COARSEST, this.coarse * Math.min(1.3, change))));
      this.frame = requestAnimationFrame(() => this.sharpen(easels, blank(sharpSide(easels[0].canvas)), 0));
    });
  }

  /**
   * Paints the first easel from row `top` on, and shows its picture when that is whole.
   * @param {Easel[]} easels
   * @param {ImageData} image
   * @param {number} top
   */
  sharpen([easel, ...others], image, top) {
    const deadline = performance.now() + SLICE;
    let line = top;
    for (; line < image.height && performance.now() < deadline; line++) easel.caster.paintRow(image, line);
    if (line < image.height) {
      this.frame = requestAnimationFrame(() => this.sharpen([easel, ...others], image, line));
      return;
    }
    present(easel, image);
    this.mark(easel.canvas, false);
    if (others.length > 0) this.frame = requestAnimationFrame(() => this.sharpen(others, blank(sharpSide(others[0].canvas)), 0));
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {boolean} isStale
   */
  mark(canvas, isStale) {
    this.stale[isStale ? "add" : "delete"](canvas);
    if (isStale) canvas.setAttribute("aria-busy", "true");
    else canvas.removeAttribute("aria-busy");
  }
}

/**
 * Twice the pixels that are shown, which smooths the edges.
 * @param {HTMLCanvasElement} canvas
 */
function sharpSide({ clientWidth, clientHeight }) {
  return Math.max(COARSEST, Math.min(FINEST, 2 * Math.min(clientWidth, clientHeight)));
}

/** @param {number} size */
function blank(size) {
  return new ImageData(new Uint8ClampedArray(4 * size * size).fill(255), size);
}

/**
 * Shows an image, with the glued points on it. Those behind the surface shine through.
 * @param {Easel} easel
 * @param {ImageData} image
 */
function present({ canvas, caster }, image) {
  const side = (canvas.width = canvas.height = image.width);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.putImageData(image, 0, 0);
  [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#d81b60", "#fff", side / 300];
  for (const { x, y, isVisible } of caster.dots()) {
    context.globalAlpha = isVisible ? 1 : 0.45;
    context.beginPath();
    context.arc(x * side, y * side, side / (caster.marks.length > 24 ? 130 : 85), 0, 2 * Math.PI);
    context.fill();
    if (isVisible) context.stroke();
  }
}
