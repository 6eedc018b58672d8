// Conveniences only: every page works without this file.
"use strict";

const POLL_MILLISECONDS = 600;

// The files under a dropped entry, each named by its path. In a folder, only those that `wanted` accepts.
async function filesUnder(entry, wanted) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!entries.length) return files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    for (const each of entries) {
      if (each.isDirectory || wanted(each.name)) files.push(...(await filesUnder(each, wanted)));
    }
  }
}

function prepareUpload(form) {
  const input = form.querySelector("input[type=file]");
  const zone = form.querySelector(".drop");
  const status = form.querySelector("[role=status]");
  const wanted = (name) => input.accept.split(",").some((suffix) => name.toLowerCase().endsWith(suffix));

  function describe() {
    const files = [...input.files];
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    const tooMuch = files.length > Number(form.dataset.mostFiles) || bytes > Number(form.dataset.mostBytes);
    input.setCustomValidity(tooMuch ? `One upload can hold ${form.dataset.limits}. Send it in parts.` : "");
    status.textContent = input.validationMessage || `${files.length} file${files.length === 1 ? "" : "s"} chosen.`;
  }

  // What is dropped joins what was chosen before.
  async function take(dropped) {
    const entries = [...dropped.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
    const files = entries.length
      ? (await Promise.all(entries.map((entry) => filesUnder(entry, wanted)))).flat()
      : [...dropped.files];
    const chosen = new DataTransfer();
    for (const file of [...input.files, ...files]) chosen.items.add(file);
    input.files = chosen.files;
    describe();
  }

  input.addEventListener("change", describe);
  form.addEventListener("submit", () => (status.textContent = "Sending…"));
  window.addEventListener("pageshow", () => (status.textContent = ""));
  // The whole window takes the drop, or a near miss would make the browser open the file.
  window.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  window.addEventListener("dragleave", () => zone.classList.remove("over"));
  window.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (event.target.matches(".further input")) return; // That one takes its own files.
    event.preventDefault();
    take(event.dataTransfer).catch(() => (status.textContent = "Those files could not be read. Choose them instead."));
  });
}

async function follow(panel) {
  const status = panel.querySelector("[role=status]");
  let words = "uombb is not answering. Check that it is still running.";
  try {
    const answer = await fetch(panel.dataset.progress);
    const progress = answer.ok ? await answer.json() : { finished: true };
    if (progress.finished) return location.reload();
    panel.querySelector("progress").value = progress.done;
    words = `${progress.done} of ${progress.total} done.`;
  } catch {
    // Said above. It may yet come back.
  }
  if (status.textContent !== words) status.textContent = words;
  setTimeout(follow, POLL_MILLISECONDS, panel);
}

// Shows only those rows of a long table whose heading has the typed words in it.
function prepareFilter(label) {
  const rows = document.querySelectorAll(`${label.dataset.filter} tbody tr:not(.shared)`);
  label.hidden = false;
  label.querySelector("input").addEventListener("input", (event) => {
    const wanted = event.target.value.trim().toLowerCase();
    for (const row of rows) row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  });
}

document.querySelectorAll("[data-upload]").forEach(prepareUpload);
document.querySelectorAll("[data-filter]").forEach(prepareFilter);
// A waiting page reloads itself, in case this file is not run. Since it is, that can stop.
window.addEventListener("load", () => {
  for (const panel of document.querySelectorAll("[data-progress]")) {
    window.stop();
    follow(panel);
  }
});
