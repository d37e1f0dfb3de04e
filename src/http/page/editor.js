// The one box, for a surface or a discriminant, and what the service reads in it.

import { Refusal, json, request } from "./api.js";
import { explain, find, make, part, prose } from "./dom.js";
import { fill, forget, option, startOptions, stated } from "./options.js";

/** The characters shown on each side of a fault. */
const CONTEXT = 36;
/** A browser takes seconds to lay out a much longer text, so such a one is held aside. */
const LONGEST_SHOWN = 30000;
/** How long typing must pause before the text is read, in milliseconds. */
const PAUSE = 350;
const NAME_LENGTH = 60;

const editor = find("text", HTMLTextAreaElement);
const invitation = editor.placeholder;

/** The text, if it is too long for the box. */
let held = "";
/** What the text is called, if it came from the gallery or a file. */
let title = "";
/** The job whose text the editor holds. */
let shownJob = "";
/** Stops the reading of a text that has changed since. */
let reading = new AbortController();

function text() {
  return held || editor.value;
}

/**
 * @param {string} value
 * @param {string} name
 */
function setText(value, name) {
  [held, title] = [value.length > LONGEST_SHOWN ? value : "", name];
  editor.value = held ? "" : value;
  editor.placeholder = held ? `${held.length.toLocaleString("en")} characters are held here; type to replace them: ${held.slice(0, 120)}…` : invitation;
  forgive();
}

/**
 * Shows a refusal under the text, and selects the place that it names.
 * @param {unknown} error
 */
function complain(error) {
  const problem = part("text-problem");
  problem.replaceChildren(prose(explain(error)));
  [problem.hidden, part("reading").hidden] = [false, true];
  editor.setAttribute("aria-invalid", "true");
  editor.focus();
  if (!(error instanceof Refusal) || !error.position) return;
  const lines = text().split("\n");
  // The service counts characters, where JavaScript counts UTF-16 units.
  const [line, column] = [Array.from(lines[error.position.line - 1] || ""), error.position.column - 1];
  const [before, fault, after] = [line.slice(0, column), line.slice(column, column + 1), line.slice(column + 1)];
  const start = [...lines.slice(0, error.position.line - 1), before.join("")].join("\n").length;
  editor.setSelectionRange(start, start + fault.join("").length);
  editor.scrollTop = (editor.scrollHeight * start) / text().length - editor.clientHeight / 2;
  const lead = (before.length > CONTEXT ? "…" : "") + before.slice(-CONTEXT).join("");
  const tail = after.slice(0, CONTEXT).join("") + (after.length > CONTEXT ? "…" : "");
  problem.append(make("pre", {}, lead, make("mark", {}, fault.join("") || " "), tail));
}

function forgive() {
  part("text-problem").hidden = true;
  editor.removeAttribute("aria-invalid");
}

/** Has the text read, and says what was seen in it. */
async function read() {
  reading.abort();
  reading = new AbortController();
  const body = { text: text(), kind: option("kind"), ...stated() };
  /** @type {Reading} */
  const seen = await json("v1/readings", { method: "POST", body, signal: reading.signal });
  const what = seen.kind === "surface" ? `a surface of degree ${seen.degree}` : `the discriminant of a surface of degree ${seen.surface_degree}`;
  part("seen").replaceChildren(`Read as ${what}: `, make("code", {}, seen.polynomial.slice(0, 200)));
  part("read-as").replaceChildren(make("pre", {}, seen.polynomial), ...seen.notes.map((note) => prose(note)));
  part("reading").hidden = false;
  return seen;
}

/** Reads the text once it rests. Half a polynomial is no fault yet. */
function preview() {
  reading.abort();
  const { signal } = (reading = new AbortController());
  setTimeout(() => {
    if (signal.aborted) return;
    part("reading").hidden = text().trim() === "" || part("reading").hidden;
    if (text().trim() !== "") read().catch((error) => error instanceof Refusal && (part("reading").hidden = true));
  }, PAUSE);
}

/**
 * Makes a job of the text, after `prepare`. The form cannot be sent again meanwhile.
 * @param {() => Promise<void> | void} [prepare]
 */
async function submit(prepare) {
  const send = find("reconstruct", HTMLButtonElement);
  if (send.disabled) return;
  send.disabled = true;
  forgive();
  // The last job's result must not pass for this one's.
  location.hash = "";
  const label = send.textContent;
  send.textContent = "Reading…";
  try {
    if (prepare) await prepare();
    const { kind } = await read();
    const [field, scope, search, center] = ["field", "scope", "search", "center"].map(option);
    const name = title || Array.from(text().slice(0, 4 * NAME_LENGTH).trim().replace(/\s+/g, " ")).slice(0, NAME_LENGTH).join("");
    const own = kind === "surface" ? { surface: text(), center, degree: undefined } : { discriminant: text() };
    shownJob = (await json("v1/jobs", { method: "POST", body: { name, field, scope, search, ...stated(), ...own } })).id;
    location.hash = `job=${shownJob}`;
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "AbortError")) complain(error);
  }
  [send.disabled, send.textContent] = [false, label];
}

/**
 * Makes a job of a ready text.
 * @param {string} name
 * @param {() => Promise<string> | string} load
 * @param {Record<string, unknown>} options
 */
export function submitExample(name, load, options) {
  window.scrollTo(0, 0);
  return submit(async () => {
    setText(await load(), name);
    forget(true);
    fill(options);
  });
}

/**
 * Makes a job of the same surface from another viewpoint.
 * @param {string} center
 */
export function submitFrom(center) {
  return submit(() => fill({ center }));
}

/**
 * Some systems save UTF-16, in which every other byte of a polynomial is zero.
 * @param {File} file
 */
function submitFile(file) {
  return submit(async () => {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const [big, little] = [bytes[0] === 0xfe || bytes[0] === 0, bytes[0] === 0xff || bytes[1] === 0];
    setText(new TextDecoder(big ? "utf-16be" : little ? "utf-16le" : "utf-8").decode(bytes), file.name.slice(0, NAME_LENGTH));
    forget(false);
  });
}

/**
 * Puts a past job's text and options in the form.
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function recall({ id, request: settings }, signal) {
  if (id === shownJob) return;
  const typed = text();
  const answer = await (await request(`v1/jobs/${id}/input`, { signal })).text();
  if (text() !== typed) return;
  const input = JSON.parse(answer.replace(/"characteristic":(\d+)/, '"characteristic":"$1"'));
  shownJob = id;
  setText(input.surface || input.discriminant, settings.name || "");
  forget(true);
  fill({ ...settings, ...input, kind: input.surface ? "surface" : "discriminant" });
  preview();
}

function edited() {
  [held, title, shownJob, editor.placeholder] = ["", "", "", invitation];
  editor.removeAttribute("aria-invalid");
  forget(false);
}

export function startEditor() {
  const form = find("job-form", HTMLFormElement);
  startOptions(preview);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  editor.addEventListener("input", () => {
    edited();
    preview();
  });
  editor.addEventListener("paste", (event) => {
    const pasted = event.clipboardData ? event.clipboardData.getData("text") : "";
    if (pasted.length <= LONGEST_SHOWN) return;
    event.preventDefault();
    const whole = editor.value.slice(0, editor.selectionStart) + pasted + editor.value.slice(editor.selectionEnd);
    edited();
    setText(whole, "");
    preview();
  });
  const picker = find("file", HTMLInputElement);
  part("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    if (picker.files && picker.files[0]) await submitFile(picker.files[0]);
    picker.value = "";
  });
  // A file may be dropped anywhere, or the browser would leave the page to show it.
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      editor.classList.toggle("dropping", type === "dragover");
      if (type === "drop") submitFile(event.dataTransfer.files[0]);
    });
  }
}
