// Lets the organiser drag the timeline's chores, and reach them by keyboard.

import { choose, seatOf } from "./rota.js";

const DRAG_FROM = 6; // pixels
let drag = null;
let dropped = false;

function prepare() {
  if (!document.getElementById("timeline")) return;
  const fixed = new Set(JSON.parse(document.getElementById("board").dataset.fixed).map((seat) => JSON.stringify(seat)));
  for (const sheet of document.querySelectorAll(".sheet")) {
    sheet.querySelector(".scroll").tabIndex = -1;
    sheet.querySelectorAll(".chore").forEach((chore, place) => {
      chore.setAttribute("role", "button");
      chore.setAttribute("tabindex", place ? -1 : 0); // One stop for each sheet: the arrows do the rest.
      if (fixed.has(JSON.stringify(seatOf(chore)))) addDot(chore);
    });
  }
}

function addDot(chore) {
  const dot = document.createElementNS(chore.namespaceURI, "circle");
  for (const [name, value] of Object.entries({ cx: "100%", cy: 7, r: 3.5, transform: "translate(-7)" })) dot.setAttribute(name, value);
  chore.append(dot);
  chore.classList.add("fixed");
  chore.querySelector("title").textContent += " (pinned)";
}

document.addEventListener("click", ({ target }) => {
  if (target.closest(".chore") && !dropped) choose(target.closest(".chore"));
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
  const move = document.querySelector("form.dragged");
  [move.elements.chore.value, move.elements.source.value] = seatOf(chore);
  move.elements.target.value = over.dataset.person ?? "";
  move.requestSubmit();
});

document.addEventListener("pointercancel", endDrag);
document.addEventListener("refreshed", prepare);
prepare();
