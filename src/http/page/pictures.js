// The silhouette, the gallery of real surfaces, and the pictures of the chosen one.

import { json, request } from "./api.js";
import { explain, find, make, part } from "./dom.js";
import { Turntable } from "./turntable.js";

/** @typedef {{name: string, index: number, embedding: number}} RealSurface */

const turntable = new Turntable(find("turntable", HTMLCanvasElement));

/** Draws the chosen surface again, as when the side changes. */
let redraw = () => {};

/**
 * The address of a fetched picture, which lasts until `signal` is aborted.
 * @param {string} path
 * @param {AbortSignal} signal
 */
async function fetchPicture(path, signal) {
  const address = URL.createObjectURL(await (await request(path, { signal })).blob());
  signal.addEventListener("abort", () => URL.revokeObjectURL(address));
  return address;
}

/**
 * Fills a figure. Its old picture stays, dimmed, until the new one has come.
 * @param {string} id
 * @param {string} path
 * @param {string} caption
 * @param {AbortSignal} signal
 */
async function fill(id, path, caption, signal) {
  const figure = part(id);
  figure.setAttribute("aria-busy", "true");
  try {
    const src = await fetchPicture(path, signal);
    const name = path.split("?")[0].split("/").pop() || "";
    const save = make("a", { href: src, download: name }, `Save ${name}`);
    figure.replaceChildren(make("img", { src, alt: caption }), make("figcaption", {}, `${caption}. `, save));
  } catch (error) {
    if (signal.aborted) return;
    figure.replaceChildren(make("p", { class: "problem" }, explain(error)));
  }
  figure.removeAttribute("aria-busy");
}

function waiting() {
  return make("span", { class: "waiting" }, "Drawing…");
}

/**
 * @param {Reconstruction | null} result
 * @returns {RealSurface[]}
 */
function realSurfaces(result) {
  return (result ? result.surfaces : []).flatMap(({ field, real_embeddings }, index) => {
    if (field === null) return [{ name: `Surface ${index}`, index, embedding: 0 }];
    return real_embeddings.map((_, embedding) => ({ name: `Surface ${index}, root ${embedding}`, index, embedding }));
  });
}

/**
 * @param {string} job
 * @param {RealSurface} surface
 * @param {AbortSignal} signal
 */
async function showSurface(job, { name, index, embedding }, signal) {
  const side = part("side").querySelector("[value=back]:checked") ? "back" : "front";
  const [base, query] = [`${job}/surfaces/${index}`, `embedding=${embedding}`];
  part("chosen-name").textContent = name;
  const silhouette = `${job}/silhouette.svg?surface=${index}&${query}`;
  fill("silhouette", silhouette, `The real silhouette, with the pinch points of ${name.toLowerCase()}`, signal);
  fill("view", `${base}/view.png?${query}&side=${side}`, `The ${side} view`, signal);
  fill("contour", `${base}/contour.svg?${query}&side=${side}`, `The hidden lines of the ${side} view`, signal);
  turntable.show(await json(`${base}/model.json?${query}`, { signal }), side === "back");
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function showPictures({ id, status, result }, signal) {
  if (status === "cancelled") return;
  const [job, surfaces] = [`v1/jobs/${id}`, realSurfaces(result)];
  ["silhouette", "view", "contour"].forEach((figure) => part(figure).replaceChildren(waiting()));
  turntable.clear();
  part("pictures").hidden = false;
  part("solutions").hidden = result === null;
  part("chosen").hidden = surfaces.length === 0;
  if (surfaces.length === 0) {
    part("gallery").replaceChildren(make("p", {}, "None of the surfaces is real."));
    await fill("silhouette", `${job}/silhouette.svg`, "The real curve", signal);
    return;
  }

  let choice = new AbortController();
  signal.addEventListener("abort", () => choice.abort());
  const tiles = surfaces.map((surface) => {
    const tile = make("button", { type: "button" }, waiting(), surface.name);
    const choose = () => {
      choice.abort();
      choice = new AbortController();
      redraw = choose;
      tiles.forEach((other) => other.setAttribute("aria-pressed", String(other === tile)));
      showSurface(job, surface, choice.signal);
    };
    tile.addEventListener("click", choose);
    return tile;
  });
  part("gallery").replaceChildren(...tiles);
  tiles[0].click();

  // One at a time, so that the chosen surface's pictures never queue behind the whole gallery.
  const size = [640, 480, 360][surfaces.length - 1] || 280;
  for (const [k, { index, embedding }] of surfaces.entries()) {
    const path = `${job}/surfaces/${index}/view.png?embedding=${embedding}&size=${size}`;
    const picture = await fetchPicture(path, signal).then(
      (src) => make("img", { src, alt: "" }),
      (error) => make("span", { class: "problem" }, explain(error)),
    );
    if (signal.aborted) return;
    tiles[k].children[0].replaceWith(picture);
  }
}

export function startPictures() {
  part("side").addEventListener("change", () => redraw());
}
