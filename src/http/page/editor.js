// The two forms: a discriminant, and a surface with its viewpoint.

import { Refusal, json, request } from "./api.js";
import { explain, find, make, part, prose } from "./dom.js";

/** The characters shown on each side of a fault. */
const CONTEXT = 36;

const discriminant = find("discriminant", HTMLTextAreaElement);
const surface = find("surface", HTMLTextAreaElement);

/** The job whose discriminant the editor holds. */
let shownJob = "";

/**
 * Shows a refusal under its text, and selects the place that it names.
 * @param {HTMLTextAreaElement} editor
 * @param {unknown} error
 */
function complain(editor, error) {
  const problem = part(`${editor.id}-problem`);
  problem.replaceChildren(prose(explain(error)));
  problem.hidden = false;
  editor.setAttribute("aria-invalid", "true");
  editor.focus();
  if (!(error instanceof Refusal) || !error.position || error.message.startsWith("center:")) return;
  const lines = editor.value.split("\n");
  // The service counts characters, where JavaScript counts UTF-16 units.
  const [line, column] = [Array.from(lines[error.position.line - 1] || ""), error.position.column - 1];
  const [before, fault, after] = [line.slice(0, column), line.slice(column, column + 1), line.slice(column + 1)];
  const start = [...lines.slice(0, error.position.line - 1), before.join("")].join("\n").length;
  editor.setSelectionRange(start, start + fault.join("").length);
  editor.scrollTop = (editor.scrollHeight * start) / editor.value.length - editor.clientHeight / 2;
  const lead = (before.length > CONTEXT ? "…" : "") + before.slice(-CONTEXT).join("");
  const tail = after.slice(0, CONTEXT).join("") + (after.length > CONTEXT ? "…" : "");
  problem.append(make("pre", {}, lead, make("mark", {}, fault.join("") || " "), tail));
}

/** @param {HTMLTextAreaElement} editor */
function forgive(editor) {
  part(`${editor.id}-problem`).hidden = true;
  editor.removeAttribute("aria-invalid");
}

/**
 * Runs `work` for a form, which cannot be sent again meanwhile.
 * @param {HTMLTextAreaElement} editor
 * @param {() => Promise<void>} work
 */
async function attempt(editor, work) {
  const send = find(editor === surface ? "project" : "reconstruct", HTMLButtonElement);
  if (send.disabled) return;
  send.disabled = true;
  forgive(editor);
  await work().catch((error) => complain(editor, error));
  send.disabled = false;
}

/** @param {string[]} [variables] */
async function submit(variables) {
  const [field, scope, search] = ["field", "scope", "search"].map((id) => find(id, HTMLSelectElement).value);
  const body = { discriminant: discriminant.value, variables, field, scope, search };
  shownJob = (await json("v1/jobs", { method: "POST", body })).id;
  location.hash = `job=${shownJob}`;
}

async function project() {
  const body = { surface: surface.value, center: find("center", HTMLInputElement).value.trim() || null };
  part("view-report").textContent = "";
  const view = await json("v1/discriminants", { method: "POST", body });
  const verdict = view.good ? "a good view" : "not a good view";
  part("view-report").textContent = `From (${view.center.join(" : ")}), ${verdict}: ${view.reason}`;
  discriminant.value = view.discriminant;
  await attempt(discriminant, () => submit(view.variables.slice(0, 3)));
}

/**
 * Some systems save UTF-16, in which every other byte of a polynomial is zero.
 * @param {File} file
 */
async function read(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [big, little] = [bytes[0] === 0xfe || bytes[0] === 0, bytes[0] === 0xff || bytes[1] === 0];
  return new TextDecoder(big ? "utf-16be" : little ? "utf-16le" : "utf-8").decode(bytes);
}

/**
 * @param {HTMLTextAreaElement} editor
 * @param {File} file
 */
function load(editor, file) {
  return attempt(editor, async () => {
    editor.value = await read(file);
    await (editor === surface ? project() : submit());
  });
}

/**
 * Puts a past job's discriminant in the editor.
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function recall(id, signal) {
  if (id === shownJob) return;
  const typed = discriminant.value;
  const input = await json(`v1/jobs/${id}/input`, { signal });
  if (discriminant.value !== typed) return;
  [discriminant.value, shownJob] = [input.discriminant, id];
  forgive(discriminant);
}

export function startEditor() {
  for (const [editor, send] of /** @type {const} */ ([[discriminant, submit], [surface, project]])) {
    const form = /** @type {HTMLFormElement} */ (editor.form);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      attempt(editor, () => send());
    });
    editor.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    });
    editor.addEventListener("input", () => editor.removeAttribute("aria-invalid"));
  }
  for (const example of part("examples").querySelectorAll("button")) {
    example.addEventListener("click", () => attempt(discriminant, async () => {
      discriminant.value = await (await request(`assets/${example.dataset.example}.txt`)).text();
      await submit();
    }));
  }
  const picker = find("file", HTMLInputElement);
  part("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    if (picker.files && picker.files[0]) await load(discriminant, picker.files[0]);
    picker.value = "";
  });
  // A file may be dropped anywhere, or the browser would leave the page to show it.
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      const target = event.target === surface ? surface : discriminant;
      [surface, discriminant].forEach((area) => area.classList.toggle("dropping", type === "dragover" && area === target));
      if (type === "drop") load(target, event.dataTransfer.files[0]);
    });
  }
}
