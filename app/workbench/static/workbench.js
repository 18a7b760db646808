"use strict";
// Every page works without this. It adds dropping files, and progress without reloading.

const address = new URL(location);
if (address.searchParams.has("token")) {
  address.searchParams.delete("token"); // A cookie holds it now.
  history.replaceState(null, "", address);
}

function describeFiles(input) {
  const files = [...input.files];
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const { mostBytes, mostFiles } = input.dataset;
  const isTooMuch = bytes > mostBytes || files.length > mostFiles;
  const refusal = `За один раз можно загрузить до ${mostBytes / 2 ** 20} МБ и до ${mostFiles} файлов.`;
  const names = files.slice(0, 5).map((file) => file.name).join(", ");
  const others = files.length > 5 ? ` и еще ${files.length - 5}` : "";
  input.setCustomValidity(isTooMuch ? refusal : "");
  input.parentElement.querySelector("output").value = isTooMuch ? refusal : names + others || "Файлы не выбраны";
  input.parentElement.classList.toggle("filled", files.length > 0 && !isTooMuch);
}

for (const input of document.querySelectorAll(".drop input")) {
  input.addEventListener("change", () => describeFiles(input));
  describeFiles(input);
  // Anywhere on the page, since a browser would leave it for a file that misses the frame.
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    input.files = event.dataTransfer.files;
    describeFiles(input);
  });
}

async function follow(job) {
  const bar = job.querySelector("progress"), status = job.querySelector("[role=status]");
  try {
    const answer = await fetch(job.dataset.progress);
    const now = answer.ok ? await answer.json() : { ended: true };
    if (now.ended) return location.reload();
    if (now.total) Object.assign(bar, { max: now.total, value: now.done });
    status.textContent = now.status;
  } catch {
    status.textContent = "Программа не отвечает. Если ее окно закрыто, запустите ее снова.";
  }
  setTimeout(follow, 300, job);
}

document.querySelectorAll("[data-progress]").forEach(follow);

// A wide sheet opens at its first marked cell.
for (const frame of document.querySelectorAll("figure .wide")) {
  const cell = frame.querySelector("td.marked");
  if (cell) frame.scrollLeft = cell.offsetLeft + cell.offsetWidth + 40 - frame.clientWidth;
}
