// Follows a solve, and shows who could take a seat of the grid or the timeline. The server judges every change.

import { refresh, say } from "./forms.js";

const one = (selector) => document.querySelector(selector);
export const seatOf = (seat) => [seat.dataset.chore, seat.closest("[data-person]")?.dataset.person ?? ""];
let followed = null; // The chore and the person to focus once the page is redrawn.
let polling;

async function poll() {
  const box = one("#solving");
  if (!box) return;
  try {
    const response = await fetch(box.dataset.progress);
    if (response.status === 404) return location.reload();
    const { running, words, fraction } = await response.json();
    if (!running && !one(".ghost") && !one("dialog[open]")) return await refresh();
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
  // One stop for each table: the arrows do the rest.
  for (const table of document.querySelectorAll("#board .grid")) {
    table.querySelectorAll(".seat").forEach((seat, place) => (seat.tabIndex = place ? -1 : 0));
  }
  const wanted = JSON.stringify(followed);
  const seat = followed && [...document.querySelectorAll(".seat, .chore")].find((each) => JSON.stringify(seatOf(each)) === wanted);
  if (seat) queueMicrotask(() => seat.focus()); // Once the timeline's chores can take the focus.
  followed = null;
}

export async function choose(seat) {
  const [chore, source] = seatOf(seat);
  try {
    const response = await fetch(`${one("#board").dataset.seat}?${new URLSearchParams({ chore, source })}`);
    const part = new DOMParser().parseFromString(await response.text(), "text/html").body;
    if (!response.ok) return say(part.querySelector("main").textContent, "bad");
    one("#chosen").replaceChildren(...part.children);
    one("#chosen").showModal();
    one("#able button")?.focus();
  } catch {
    say("The server did not answer. Check your connection, and try again.", "bad");
  }
}

document.addEventListener("submit", ({ target: { elements }, submitter }) => {
  const holder = submitter?.name === "target" ? submitter : (elements.target ?? elements.source);
  followed = elements.chore ? [elements.chore.value, holder.value] : null;
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-close]")) one("#chosen").close();
  else if (target.closest(".seat")) choose(target.closest(".seat"));
});

function neighbour(seat, key) {
  const inRow = (row) => [...row.querySelectorAll(".seat")];
  const [row, step] = [seat.closest("tr"), key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1];
  if (key === "ArrowLeft" || key === "ArrowRight") return inRow(row)[inRow(row).indexOf(seat) + step];
  const rows = [...row.parentNode.querySelectorAll("tr:has(.seat)")];
  const next = rows[rows.indexOf(row) + step];
  const gap = (each) => Math.abs(each.getBoundingClientRect().left - seat.getBoundingClientRect().left);
  return next && inRow(next).sort((a, b) => gap(a) - gap(b))[0];
}

document.addEventListener("keydown", (event) => {
  if (!event.target.matches(".seat") || !event.key.startsWith("Arrow")) return;
  event.preventDefault();
  neighbour(event.target, event.key)?.focus();
});

document.addEventListener("focusin", ({ target }) => {
  if (!target.matches(".seat")) return;
  target.closest("table").querySelector('.seat[tabindex="0"]').tabIndex = -1;
  target.tabIndex = 0;
});

document.addEventListener("refreshed", prepare);
prepare();
