// What only this browser knows: the home link, for whoever has opened it, and the names that were picked here.

import { refresh } from "./forms.js";

// A browser may refuse storage. The pages work without it.
function stored(storage, name, value) {
  try {
    if (value !== undefined) window[storage].setItem(name, JSON.stringify(value));
    return JSON.parse(window[storage].getItem(name));
  } catch {
    return null;
  }
}

function showHome() {
  const home = stored("sessionStorage", "home", location.pathname.match(/^\/home\/\w+/)?.[0]);
  for (const link of home ? document.querySelectorAll("[data-home]") : []) {
    Object.assign(link, { href: home + link.dataset.home, hidden: false });
  }
}

// People come back through the link in their group's chat, and a name can be picked only once.
function showPicked() {
  const box = document.getElementById("remembered");
  for (const [name, href] of Object.entries((box && stored("localStorage", location.pathname)) ?? {})) {
    box.append(Object.assign(document.createElement("a"), { href, className: "button primary", textContent: `Go on as ${name}` }));
    box.hidden = false;
  }
}

document.addEventListener("saved", ({ detail: { remember, go } }) => {
  if (remember) stored("localStorage", remember[0], { ...stored("localStorage", remember[0]), [remember[1]]: go });
});

function markName() {
  const wanted = document.getElementById("mark-name")?.value;
  for (const name of wanted === undefined ? [] : document.querySelectorAll("main bdi")) name.classList.toggle("marked", name.textContent === wanted);
}

let watching;
function watchOutbox() {
  clearTimeout(watching);
  if (document.querySelector("#outbox[data-waiting]")) watching = setTimeout(() => refresh().catch(watchOutbox), 2000);
}

function prepare() {
  showHome();
  showPicked();
  markName();
  watchOutbox();
}

document.addEventListener("change", ({ target }) => target.id === "mark-name" && markName());
document.addEventListener("refreshed", prepare);
prepare();
