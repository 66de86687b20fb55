// Conveniences only: the page, and each person's link, work without this file.
"use strict";

const box = document.querySelector("#find input");
if (box) {
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const names = [...document.querySelectorAll("#find a")];
  box.hidden = false;
  box.addEventListener("input", () => {
    const typed = plain(box.value);
    for (const name of names) name.hidden = !plain(name.textContent).includes(typed);
    const found = names.some((name) => !name.hidden);
    document.querySelector("#find [role=status]").textContent = found ? "" : "Nobody here has that name.";
  });
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    const shown = names.filter((name) => !name.hidden);
    const exact = shown.filter((name) => plain(name.textContent) === plain(box.value));
    const meant = exact.length ? exact : shown;
    if (meant.length === 1) meant[0].click();
  });
}

// Paper cannot be unfolded.
addEventListener("beforeprint", () => {
  for (const sheet of document.querySelectorAll("details.sheet")) sheet.open = true;
});
