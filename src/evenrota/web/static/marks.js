// Saves each answer as it is tapped, one after another, and shows only what the server has confirmed or is confirming.

import { say, send } from "./forms.js";

let queue = Promise.resolve();
let waiting = 0;

function show(row, word) {
  for (const button of row.querySelectorAll("button")) button.setAttribute("aria-pressed", button.value === word);
}

// The page of single chores has no broad marks, so no tap there changes what they rule out.
function showRuledOut(ruled) {
  for (const row of document.querySelectorAll("#answers:not([data-singly]) [data-topic]")) {
    const [line, words] = [row.querySelector(".ruled"), ruled[row.dataset.topic] ?? ""];
    if (line.textContent !== words) line.textContent = words;
  }
}

async function save(row, word) {
  const body = new URLSearchParams({ topic: row.dataset.topic, word, was: row.dataset.saved });
  try {
    const { ruled } = await send(document.getElementById("answers").dataset.save, body, true);
    row.dataset.saved = word;
    showRuledOut(ruled);
    row.querySelector(".error")?.remove();
    if (waiting === 1) show(row, word);
    if (waiting === 1 && !document.querySelector(".questions .error")) say("Saved.");
  } catch (error) {
    show(row, row.dataset.saved);
    row.querySelector(".error")?.remove();
    row.append(Object.assign(document.createElement("p"), { className: "error", textContent: error.message }));
    say("An answer was not saved.", "bad");
  } finally {
    waiting -= 1;
  }
}

document.addEventListener("click", ({ target }) => {
  const row = target.closest("[data-topic]");
  if (!row || !target.matches("button")) return;
  const word = target.getAttribute("aria-pressed") === "true" ? "" : target.value;
  show(row, word);
  say("Saving…");
  waiting += 1;
  queue = queue.then(() => save(row, word));
});

// A form redraws the page, so it waits for the taps before it.
document.addEventListener("submit", (event) => {
  if (!waiting) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  queue.then(() => document.querySelector(".questions .error") || event.target.requestSubmit(event.submitter));
}, true);

addEventListener("beforeunload", (event) => {
  if (waiting) event.preventDefault();
});

function filter() {
  const wanted = document.getElementById("find-chore")?.value.trim().toLowerCase() ?? "";
  for (const group of document.querySelectorAll(".group")) {
    const rows = [...group.querySelectorAll("[data-topic]")];
    for (const row of rows) row.hidden = !row.firstElementChild.textContent.toLowerCase().includes(wanted);
    group.hidden = rows.every((row) => row.hidden);
    group.open = wanted !== "";
  }
}

document.addEventListener("input", ({ target }) => target.id === "find-chore" && filter());
if (document.getElementById("find-chore")?.value) filter(); // Typing may begin before this script has arrived.
