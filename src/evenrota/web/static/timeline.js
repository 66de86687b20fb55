// Follows a solve, and lets the organiser move and pin chores by pointer, touch or keyboard. The server judges them.

import { refresh } from "./forms.js";

const DRAG_FROM = 6; // pixels
const one = (selector) => document.querySelector(selector);
const seatOf = (chore) => [chore.dataset.chore, chore.closest(".row").dataset.person ?? ""];
let drag = null;
let dropped = false;
let followed = null; // The chore and the person to focus once the page is redrawn.
let fixed = {};
let polling;

async function poll() {
  const box = one("#solving");
  if (!box) return;
  try {
    const response = await fetch(box.dataset.progress);
    if (response.status === 404) return location.reload();
    const { running, words, fraction } = await response.json();
    if (!running && !drag && !one("dialog[open]")) return await refresh();
    if (running && box.querySelector("p").textContent !== words) box.querySelector("p").textContent = words;
    if (fraction == null) box.querySelector("progress").removeAttribute("value");
    else box.querySelector("progress").value = fraction;
  } catch {
    box.querySelector("p").textContent = "Waiting for the server…";
  }
  clearTimeout(polling);
  polling = setTimeout(poll, 400);
}

function prepare() {
  clearTimeout(polling);
  polling = setTimeout(poll, 400);
  if (!one("#timeline")) return;
  const { free, all } = JSON.parse(one("#timeline").dataset.fixed);
  fixed = { free: new Set(free.map((seat) => JSON.stringify(seat))), all: new Set(all.map((seat) => JSON.stringify(seat))) };
  for (const sheet of document.querySelectorAll(".sheet")) {
    sheet.querySelector(".scroll").tabIndex = -1;
    sheet.querySelectorAll(".chore").forEach((chore, place) => {
      chore.setAttribute("role", "button");
      chore.setAttribute("tabindex", place ? -1 : 0); // One stop for each sheet: the arrows do the rest.
      if (fixed.all.has(JSON.stringify(seatOf(chore)))) addDot(chore);
    });
  }
  const wanted = JSON.stringify(followed);
  if (followed) [...document.querySelectorAll(".chore")].find((chore) => JSON.stringify(seatOf(chore)) === wanted)?.focus();
  followed = null;
}

function addDot(chore) {
  const dot = document.createElementNS(chore.namespaceURI, "circle");
  for (const [name, value] of Object.entries({ cx: "100%", cy: 7, r: 3.5, transform: "translate(-7)" })) dot.setAttribute(name, value);
  chore.append(dot);
  chore.classList.add("fixed");
  chore.querySelector("title").textContent += " (pinned)";
}

function fill(chore) {
  const [id, person] = seatOf(chore);
  const seat = JSON.stringify([id, person]);
  const [move, pin] = [one("form.move"), one("form.pin")];
  for (const form of [move, pin]) {
    form.elements.chore.value = id;
    form.elements.source.value = person;
    form.querySelector(".error")?.remove();
  }
  const options = [...move.elements.target.options];
  for (const option of options) option.disabled = option.value === person;
  move.elements.target.value = options.find((option) => !option.disabled).value;
  pin.hidden = !person || (fixed.all.has(seat) && !fixed.free.has(seat));
  pin.elements.pin.value = fixed.free.has(seat) ? "" : "yes";
  pin.querySelector("button").textContent = fixed.free.has(seat) ? "Unpin" : `Pin to ${person}`;
  one("#chosen-name").textContent = chore.querySelector("title").textContent;
  return move;
}

function choose(chore) {
  fill(chore);
  one("#chosen").showModal();
}

document.addEventListener("submit", ({ target: { elements } }) => {
  followed = elements.chore ? [elements.chore.value, (elements.target ?? elements.source).value] : null;
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-close]")) one("#chosen").close();
  else if (target.closest(".chore") && !dropped) choose(target.closest(".chore"));
});

function neighbour(chore, key) {
  const left = (each) => each.x.baseVal.value;
  const inRow = (row) => [...row.querySelectorAll(".chore")].sort((a, b) => left(a) - left(b));
  const step = key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1;
  const row = chore.closest(".row");
  if (key === "ArrowLeft" || key === "ArrowRight") return inRow(row)[inRow(row).indexOf(chore) + step];
  const rows = [...row.parentNode.querySelectorAll(".row:has(.chore)")];
  const next = rows[rows.indexOf(row) + step];
  const gap = (each) => Math.abs(left(each) - left(chore));
  return next && inRow(next).sort((a, b) => gap(a) - gap(b))[0];
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") endDrag();
  const chore = event.target.closest(".chore");
  if (!chore || !/^(Enter| |Arrow.+)$/.test(event.key)) return;
  event.preventDefault();
  if (event.key.startsWith("Arrow")) neighbour(chore, event.key)?.focus();
  else choose(chore);
});

// A finger scrolls the timeline, so only a mouse or a pen drags.
document.addEventListener("pointerdown", (event) => {
  const chore = event.target.closest(".chore");
  dropped = false;
  if (chore && event.button === 0 && event.pointerType !== "touch") drag = { chore, from: event.pageY };
});

document.addEventListener("pointermove", (event) => {
  if (!drag || (!drag.ghost && Math.abs(event.pageY - drag.from) < DRAG_FROM)) return;
  drag.ghost ??= document.body.appendChild(document.createElement("p"));
  Object.assign(drag.ghost, { className: "ghost", textContent: drag.chore.querySelector("title").textContent });
  Object.assign(drag.ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
  drag.chore.classList.add("lifted");
  drag.over?.classList.remove("over");
  drag.over = document.elementFromPoint(event.clientX, event.clientY)?.closest(".row");
  drag.over?.classList.add("over");
});

function endDrag() {
  dropped = Boolean(drag?.ghost) || dropped;
  drag?.ghost?.remove();
  drag?.over?.classList.remove("over");
  drag?.chore.classList.remove("lifted");
  drag = null;
}

document.addEventListener("pointerup", () => {
  const { chore, over } = drag ?? {};
  endDrag();
  if (!over || (over.dataset.person ?? "") === seatOf(chore)[1]) return;
  const move = fill(chore);
  move.elements.target.value = over.dataset.person ?? "";
  move.requestSubmit();
});

document.addEventListener("pointercancel", endDrag);
document.addEventListener("refreshed", prepare);
prepare();
