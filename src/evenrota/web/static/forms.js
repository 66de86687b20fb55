// Sends every form by script: a refusal then costs nothing that was typed, and the server can tell our pages from others.

const status = document.getElementById("status");
let fading;

export function say(words, tone = "") {
  clearTimeout(fading);
  status.textContent = words;
  status.className = tone;
  if (tone !== "bad") fading = setTimeout(() => (status.textContent = ""), 1500 + 60 * words.length);
}

export async function send(url, body, keepalive = false) {
  let response;
  try {
    response = await fetch(url, { method: "POST", body, keepalive, headers: { "X-Requested-With": "evenrota" } });
  } catch {
    throw new Error("The server did not answer, so this may not be saved. Check your connection, and try again.");
  }
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `This was not saved: the server answered ${response.status}.`);
  return answer;
}

// What is typed or chosen but not saved outlives a redraw, a reload and a visit to another page of the same tab.
// Consent is never carried over: it is given to one rota as it stood.
const KEPT = "form :is(input:not([type]), [type=date], [type=email], [type=checkbox], textarea, select)[name]:not([required], [name=confirm], [data-send], dialog *)";
const fieldsOf = (part) => [...part.querySelectorAll(KEPT)];
const isTick = (field) => field.type === "checkbox";
const nameOf = (field) => `${field.form.getAttribute("action")} ${field.name} ${isTick(field) ? field.value : (field.name === "column" && field.ariaLabel) || ""}`;
const valueOf = (field) => (isTick(field) ? field.checked : field.value);
const unsaved = new Map(); // By name: the value, and the saved one that it would replace.

function savedValueOf(field) {
  if (!field.options) return isTick(field) ? field.defaultChecked : field.defaultValue;
  return ([...field.options].find((option) => option.defaultSelected) ?? field.options[0]).value;
}

function storeUnsaved() {
  try {
    sessionStorage.setItem("unsaved", JSON.stringify([...unsaved]));
  } catch {} // Where a browser refuses storage, it still outlives a redraw.
}

function noteUnsaved(field) {
  if (valueOf(field) === savedValueOf(field)) unsaved.delete(nameOf(field));
  else unsaved.set(nameOf(field), { value: valueOf(field), over: savedValueOf(field) });
}

const lastNewRow = (table) => +table.tBodies[0].lastElementChild.querySelector("input").name.match(/\d+$/)[0];

// A table to type in always ends in a new row, whose fields are named like "role-new3".
export function addRow(table) {
  const [row, number] = [table.tBodies[0].lastElementChild.cloneNode(true), lastNewRow(table) + 1];
  for (const field of row.querySelectorAll("input")) {
    field.name = field.name.replace(/\d+$/, number);
    field.ariaLabel = field.ariaLabel.replace(/\d+$/, number);
    field.value = field.defaultValue = "";
  }
  return table.tBodies[0].appendChild(row);
}

// A field that was changed elsewhere shows the new value. Returns the fields that it filled in.
function restoreUnsaved() {
  for (const table of document.querySelectorAll(".cells")) {
    const action = table.closest("form").getAttribute("action");
    const rows = [...unsaved.keys()].filter((name) => name.startsWith(`${action} `)).map((name) => +(name.match(/-new(\d+) $/)?.[1] ?? 0));
    while (rows.length && lastNewRow(table) <= Math.max(...rows)) addRow(table);
  }
  const filled = fieldsOf(document).filter((field) => {
    const { value, over = savedValueOf(field) } = unsaved.get(nameOf(field)) ?? {};
    const fits = value !== undefined && over === savedValueOf(field);
    if (fits) field[isTick(field) ? "checked" : "value"] = value;
    noteUnsaved(field);
    return fits;
  });
  storeUnsaved();
  return filled;
}

// Of a form that has been saved, only what was typed after it was sent is still unsaved.
function forgetSent(sent) {
  for (const [field, value] of sent) {
    if (valueOf(field) === value) unsaved.delete(nameOf(field));
    else unsaved.set(nameOf(field), { value: valueOf(field) });
  }
  storeUnsaved();
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches(KEPT)) return;
  noteUnsaved(target);
  storeUnsaved();
});

try {
  for (const [name, entry] of JSON.parse(sessionStorage.getItem("unsaved")) ?? []) unsaved.set(name, entry);
} catch {}
// Typing may begin before this script has arrived.
for (const field of fieldsOf(document)) if (valueOf(field) !== savedValueOf(field)) noteUnsaved(field);
for (const field of restoreUnsaved()) {
  field.closest("details")?.setAttribute("open", "");
  say("What you entered here earlier is not saved yet.");
}

function keepFocus(before) {
  const field = before?.matches(KEPT) && fieldsOf(document).find((each) => nameOf(each) === nameOf(before));
  (field || document.getElementById(before?.id))?.focus({ preventScroll: true });
  if (field && field.value === before.value && before.selectionStart != null) field.setSelectionRange(before.selectionStart, before.selectionEnd);
}

// Draws the page again in place, keeping what is typed, what is unfolded, how far things are scrolled, and the focus.
export async function refresh(sent = []) {
  const response = await fetch(location.href);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  const [before, after] = [document, fresh].map((each) => each.getElementById("page"));
  if (!after) return location.reload();
  const focused = document.activeElement;
  const scrolled = [...before.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  const sheets = after.querySelectorAll(".sheet");
  before.querySelectorAll(".sheet").forEach((sheet, place) => sheets[place]?.toggleAttribute("open", sheet.open));
  for (const fold of before.querySelectorAll("details[id][open]")) fresh.getElementById(fold.id)?.setAttribute("open", "");
  forgetSent(sent);
  before.replaceWith(after);
  restoreUnsaved();
  after.querySelectorAll(".scroll").forEach((box, place) => (box.scrollLeft = scrolled[place] ?? 0));
  keepFocus(focused);
  document.title = fresh.title;
  document.dispatchEvent(new Event("refreshed"));
}

function complain(form, words) {
  if (!form.checkVisibility?.()) return say(words, "bad");
  const line = Object.assign(document.createElement("p"), { className: "error", role: "alert", textContent: words });
  if (form.querySelector(".cells.team")) form.firstElementChild.nextElementSibling.after(line);
  else form.append(line);
  line.scrollIntoView({ block: "nearest" });
}

function farewell(words) {
  for (const name of unsaved.keys()) if (name.startsWith(location.pathname.replace(/[^/]*$/, ""))) unsaved.delete(name);
  storeUnsaved();
  const line = Object.assign(document.createElement("p"), { className: "card", textContent: words });
  document.querySelector(".tabs")?.remove();
  document.querySelector("main").replaceChildren(line);
  scrollTo(0, 0);
}

document.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy || (question && !confirm(question))) return;
  const body = new FormData(form);
  const sent = fieldsOf(form).map((field) => [field, valueOf(field)]);
  if (event.submitter?.name) body.set(event.submitter.name, event.submitter.value);
  form.querySelector(":scope > .error")?.remove();
  form.ariaBusy = "true";
  try {
    const answer = await send(form.getAttribute("action"), body);
    forgetSent(sent);
    form.dispatchEvent(new CustomEvent("saved", { bubbles: true, detail: answer }));
    if (answer.go === "nowhere") return farewell(answer.say);
    if (answer.go) return location.assign(answer.go);
    await refresh(sent).catch(() => location.reload());
    say(answer.say);
  } catch (error) {
    if (form.querySelector("[role=switch]")) form.reset();
    complain(form, error.message);
  } finally {
    form.ariaBusy = null;
  }
});

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-send]") || target.files?.length === 0) return;
  target.form.requestSubmit();
  if (target.files) target.value = ""; // So that the same file can be chosen again once it is mended.
});

document.addEventListener("click", async ({ target }) => {
  if (target === status) say("");
  if (target.matches("[data-print]")) print();
  if (!target.matches("[data-copy]")) return;
  const field = target.previousElementSibling;
  field.select();
  // The clipboard's own interface exists only under TLS and on this computer.
  const copied = await (navigator.clipboard?.writeText(field.value).then(() => true, () => false));
  say(copied || document.execCommand("copy") ? "Copied." : "It is selected. Copy it from there.");
});
