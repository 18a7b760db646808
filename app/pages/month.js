"use strict";
const AT_ONCE = 200;
const [words, form, found, more] = ["words", "form", "found", "more"].map((id) => document.getElementById(id));
const plain = (text) => text.toLowerCase().replaceAll("ё", "е");
const contracts = JSON.parse(document.getElementById("contracts").textContent);
const numbers = contracts.numbers.map(plain);
const lists = contracts.lists.map((text) => {
  const bytes = atob(text), view = new DataView(new ArrayBuffer(bytes.length));
  for (let at = 0; at < bytes.length; at++) view.setUint8(at, bytes.charCodeAt(at));
  return Uint32Array.from({ length: bytes.length / 4 }, (_, at) => view.getUint32(4 * at, true));
});
const rows = [...document.querySelectorAll("#list tbody tr")].map((element) => ({
  element,
  ...element.dataset,
  text: plain([0, 1, 3].map((cell) => element.cells[cell].textContent).join(" ")),
}));
const forms = new Set(rows.map((row) => row.form));
let shown = AT_ONCE;

// A whole form number or contract number means just that one, so 59 does not bring 59.2.
function matcher(word) {
  if (forms.has(word)) return (row) => row.form === word;
  const isWhole = numbers.includes(word);
  const hits = numbers.map((number) => (isWhole ? number === word : number.includes(word)));
  const listing = lists.map((list) => list.some((index) => hits[index]));
  return (row) => listing[row.list] || (!isWhole && row.text.includes(word));
}

function show() {
  const query = plain(words.value).trim();
  const matchers = (numbers.includes(query) ? [query] : query.split(/\s+/)).filter(Boolean).map(matcher);
  let count = 0;
  for (const row of rows) {
    const fits = (!form.value || row.form === form.value) && matchers.every((test) => test(row));
    row.element.hidden = !fits;
    row.element.classList.toggle("later", fits && ++count > shown);
  }
  found.textContent = `Найдено: ${count.toLocaleString("ru")} из ${rows.length.toLocaleString("ru")}`;
  more.hidden = count <= shown;
}

document.getElementById("search").addEventListener("submit", (event) => event.preventDefault());
for (const control of [words, form]) {
  control.addEventListener("input", () => {
    shown = AT_ONCE;
    show();
  });
}
more.addEventListener("click", () => {
  const next = document.querySelector(".later a");
  shown *= 5;
  show();
  next.focus();
});
document.addEventListener("keydown", (event) => {
  if (event.code === "Slash" && !event.target.closest("input, select")) {
    event.preventDefault();
    words.focus();
  }
});
show();
