// Shows the chosen rule as a sentence, with only the blanks that it has.

function show() {
  const form = document.querySelector(".adding");
  if (!form) return;
  const part = (id) => document.getElementById(id);
  const { sentence = "", blank, example, everyone } = form.elements.rule.selectedOptions[0].dataset;
  const [before, after = ""] = sentence.split("{}");
  const { value, whom } = form.elements;
  part("blanks").hidden = !sentence;
  part("before").textContent = blank === "PEOPLE" ? "Those ticked below" : before;
  part("after").textContent = after;
  value.hidden = value.disabled = blank === "PEOPLE" || blank === "YES";
  value.placeholder = example ?? "";
  part("whom").hidden = whom.disabled = everyone !== undefined;
  part("ticks").hidden = blank !== "PEOPLE" && (whom.disabled || whom.value !== "some");
}

document.addEventListener("change", show);
document.addEventListener("refreshed", show);
addEventListener("load", show); // By now, what was chosen but not saved has been put back.
show();
