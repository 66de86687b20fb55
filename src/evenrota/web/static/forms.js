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

// Saving one form must not cost what was typed in another. A field that was changed elsewhere shows the new value.
function keepTyping(before, after, sent) {
  const fields = (page) => [...page.querySelectorAll("form :is(input:not([type]), textarea)[name]")];
  const nameOf = (field) => `${field.form.getAttribute("action")} ${field.name}`;
  const fresh = new Map(fields(after).map((field) => [nameOf(field), field]));
  for (const field of fields(before)) {
    const twin = fresh.get(nameOf(field));
    if (field.form !== sent && twin?.defaultValue === field.defaultValue) twin.value = field.value;
  }
}

// Draws the page again in place, keeping what is typed, what is unfolded, how far things are scrolled, and the focus.
export async function refresh(sent = null) {
  const response = await fetch(location.href);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  const [before, after] = [document, fresh].map((each) => each.getElementById("page"));
  if (!after) return location.reload();
  const focused = document.activeElement?.id;
  const scrolled = [...before.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  const sheets = after.querySelectorAll(".sheet");
  before.querySelectorAll(".sheet").forEach((sheet, place) => sheets[place]?.toggleAttribute("open", sheet.open));
  for (const fold of before.querySelectorAll("details[id][open]")) fresh.getElementById(fold.id)?.setAttribute("open", "");
  keepTyping(before, after, sent);
  before.replaceWith(after);
  after.querySelectorAll(".scroll").forEach((box, place) => (box.scrollLeft = scrolled[place] ?? 0));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  document.title = fresh.title;
  document.dispatchEvent(new Event("refreshed"));
}

function complain(form, words) {
  if (!form.checkVisibility?.()) return say(words, "bad");
  const line = Object.assign(document.createElement("p"), { className: "error", role: "alert", textContent: words });
  form.append(line);
  line.scrollIntoView({ block: "nearest" });
}

function farewell(words) {
  const line = Object.assign(document.createElement("p"), { className: "card", textContent: words });
  document.querySelector("nav").remove();
  document.querySelector("main").replaceChildren(line);
  scrollTo(0, 0);
}

document.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  if (form.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  const body = new FormData(form);
  if (event.submitter?.name) body.set(event.submitter.name, event.submitter.value);
  form.querySelector(".error")?.remove();
  form.ariaBusy = "true";
  try {
    const answer = await send(form.getAttribute("action"), body);
    if (answer.go === "nowhere") return farewell(answer.say);
    if (answer.go) return location.assign(answer.go);
    await refresh(form).catch(() => location.reload());
    say(answer.say);
  } catch (error) {
    complain(form, error.message);
  } finally {
    form.ariaBusy = null;
  }
});

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-send]") || !target.files.length) return;
  target.form.requestSubmit();
  target.value = ""; // So that the same file can be chosen again once it is mended.
});

document.addEventListener("click", async ({ target }) => {
  if (target === status) say("");
  if (!target.matches("[data-copy]")) return;
  const field = target.previousElementSibling;
  field.select();
  // The clipboard's own interface exists only under TLS and on this computer.
  const copied = await (navigator.clipboard?.writeText(field.value).then(() => true, () => false));
  say(copied || document.execCommand("copy") ? "Copied." : "The link is selected. Copy it from there.");
});
