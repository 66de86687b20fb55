// Makes a table of fields act like a spreadsheet: it grows, takes pasted rows, and the arrows move up and down.

import { addRow, say } from "./forms.js";

const fieldsIn = (row) => [...row.querySelectorAll("input:not([type=hidden])")];
const columnOf = (field) => field.name.split("-")[0];
const fieldIn = (row, column) => fieldsIn(row).find((field) => columnOf(field) === column);
const plain = (text) => text.toLowerCase().replace(/\(.*\)|[^\p{L}\p{N}]/gu, "");
const folded = (name) => name.trim().toLowerCase();

function enter(field, text) {
  field.value = text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

// A blank cell that means "as above" shows what that is.
function showDittos(table) {
  for (const column of table.dataset.ditto?.split(" ") ?? []) {
    let above = "";
    [...table.tBodies[0].rows].forEach((row, place) => {
      const field = fieldIn(row, column);
      if (place) field.placeholder = fieldsIn(row).some((each) => each.value) ? above : "";
      above = field.value || above;
    });
  }
}

document.addEventListener("input", ({ target }) => {
  const table = target.closest(".cells");
  if (!table) return;
  if (target.value && !target.closest("tr").nextElementSibling) addRow(table);
  showDittos(table);
});

// Spreadsheets separate cells with tabs, and quote one that holds a line break.
function cellsOf(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"').replaceAll("\n", "; ") ?? bare).trim());
    if (end !== "\t") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

// With headings, each column goes where it belongs, and each row to the person of that name or to a new row.
function pasteByHeadings(table, [headings, ...rows], columns) {
  for (const cells of rows) {
    const given = {};
    columns.forEach((column, place) => column && cells[place] && (given[column] = [given[column], cells[place]].filter(Boolean).join("; ")));
    const name = given.first ? `${given.first} ${given.last ?? ""}`.trim() : [given.name, !given.name?.includes(given.last) && given.last].filter(Boolean).join(" ");
    const all = [...table.tBodies[0].rows];
    const known = name && all.find((row) => folded(fieldIn(row, "name").value) === folded(name) && row.dataset.person);
    const row = known || all.find((each) => !fieldsIn(each).some((field) => field.value)) || addRow(table);
    for (const [column, text] of Object.entries({ ...given, name: known ? known.dataset.person : name })) {
      if (fieldIn(row, column)) enter(fieldIn(row, column), text);
    }
  }
  const left = headings.filter((heading, place) => !columns[place] && rows.some((cells) => cells[place]));
  if (left.length) say(`These columns were left out: ${left.join(", ")}. To keep rules from them, add the sheet as a file of people, under Chores.`, "bad");
}

function pasteFrom(field, rows) {
  let row = field.closest("tr");
  const [first, width] = [fieldsIn(row).indexOf(field), fieldsIn(row).length];
  for (const cells of rows) {
    row ??= addRow(field.closest("table"));
    cells.slice(0, width - first).forEach((text, place) => enter(fieldsIn(row)[first + place], text));
    row = row.nextElementSibling;
  }
  if (rows.some((cells) => cells.slice(width - first).some(Boolean))) say("Some columns did not fit in the table, and were left out.", "bad");
}

document.addEventListener("paste", (event) => {
  const [table, text] = [event.target.closest?.(".cells"), event.clipboardData.getData("text/plain")];
  if (!table || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  const [rows, known] = [cellsOf(text), new Map(Object.entries(JSON.parse(table.dataset.headers ?? "{}")))];
  const columns = rows[0].map((heading) => known.get(plain(heading)));
  if (columns.includes("name") || columns.includes("first")) pasteByHeadings(table, rows, columns);
  else pasteFrom(event.target, rows);
});

document.addEventListener("keydown", (event) => {
  const field = event.target;
  if (!field.matches(".cells input") || !(event.key === "Enter" || (/^Arrow(Up|Down)$/.test(event.key) && !field.list))) return;
  event.preventDefault();
  const row = field.closest("tr")[event.key === "ArrowUp" ? "previousElementSibling" : "nextElementSibling"];
  if (row) fieldIn(row, columnOf(field)).focus();
});
