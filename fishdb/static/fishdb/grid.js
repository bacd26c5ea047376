"use strict";

// Keys, pasting and live totals for the entry grids. The server alone decides what is valid.
(() => {
  const form = document.getElementById("grid");
  if (!form) return;
  const body = form.querySelector("tbody");
  const status = document.getElementById("grid-status");
  const year = form.dataset.year; // Only a season has one. A sample's rows are fish.
  const NUMBER = /^[-+]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)$/;
  const DAY = 86400000;
  let sending = false;

  const rows = () => [...body.querySelectorAll("tr[data-key]")];
  const cells = (row) => [...row.querySelectorAll("[data-cell]")];
  const text = (cell) => (cell.type === "checkbox" ? (cell.checked ? "on" : "") : cell.value.trim());
  const filled = (row) => cells(row).some(text);
  const figure = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 4 });
  const dayAfter = (row, days) => new Date(Date.parse(row.dataset.key) + days * DAY);
  const fits = (row, days) => !year || String(dayAfter(row, days).getUTCFullYear()) === year;

  function addRow(step = 1) {
    const all = rows();
    const edge = all.at(step > 0 ? -1 : 0);
    if (!fits(edge, step) || (!year && step < 0)) return null;
    let key;
    let label = String(all.length + 1);
    if (year) {
      const date = dayAfter(edge, step);
      const [weekday, day, month] = date.toUTCString().split(/,? /);
      key = date.toISOString().slice(0, 10);
      label = `${weekday} ${Number(day)} ${month}`;
    } else {
      let number = all.length;
      while (document.getElementById(`row-new${number}`)) number += 1;
      key = `new${number}`;
    }
    const html = form.querySelector("template").innerHTML.replaceAll("__key__", key);
    body.insertAdjacentHTML(step > 0 ? "beforeend" : "afterbegin", html);
    const row = document.getElementById(`row-${key}`);
    row.querySelector("th span").textContent = label;
    for (const cell of cells(row)) cell.ariaLabel += label;
    return row;
  }

  function showTotals() {
    let total = year ? null : rows().filter(filled).length;
    for (const row of year ? rows() : []) {
      const fish = cells(row).slice(0, 2).map(text).filter((each) => NUMBER.test(each));
      for (const each of fish) total += Number(each.replaceAll(",", ""));
      row.querySelector(".running").textContent = fish.length ? figure(total) : "";
    }
    document.getElementById("grid-total").value = total === null ? "–" : figure(total);
  }

  function refresh(changed) {
    for (const row of changed) {
      const shown = JSON.parse(row.querySelector("[name$='-shown']").value);
      for (const cell of cells(row)) {
        cell.classList.toggle("edited", text(cell) !== (shown[cell.dataset.cell] ?? ""));
      }
    }
    if (!year && filled(rows().at(-1))) addRow();
    status.textContent = body.querySelector(".edited") ? "Not saved yet" : "";
    showTotals();
  }

  function focus(cell) {
    cell?.focus({ preventScroll: true });
    cell?.scrollIntoView({ block: "nearest" });
    if (cell?.type === "text") cell.select();
  }

  // What a pasted text means in a cell, or undefined if the cell cannot hold it.
  function meaning(cell, pasted) {
    const word = pasted.toLowerCase();
    if (cell.type === "checkbox") {
      if (/^(on|y|yes|x|1|true)$/.test(word)) return "on";
      return /^(|n|no|0|false)$/.test(word) ? "" : undefined;
    }
    if (!cell.options) return pasted;
    return [...cell.options].find((each) => [each.value, each.text.toLowerCase()].includes(word))?.value;
  }

  function put(cell, value) {
    if (cell.type === "checkbox") cell.checked = Boolean(value);
    else cell.value = value;
  }

  body.addEventListener("keydown", (event) => {
    const { target: cell, key } = event;
    if (!cell.dataset.cell || event.altKey || event.isComposing) return;
    const row = cell.closest("tr");
    const column = cells(row).indexOf(cell);
    const beside = (step) => rows()[rows().indexOf(row) + step];
    if (event.ctrlKey || event.metaKey) {
      if (key.toLowerCase() !== "d") return;
      if (beside(-1)) put(cell, text(cells(beside(-1))[column]));
      refresh([row]);
    } else if (key === "Enter" || key === "ArrowDown" || key === "ArrowUp") {
      const step = key === "ArrowUp" || (key === "Enter" && event.shiftKey) ? -1 : 1;
      focus(cells(beside(step) ?? addRow(step) ?? row)[column]);
    } else if ((key === "ArrowLeft" || key === "ArrowRight") && !event.shiftKey) {
      // Within a text the arrows move the caret, until it reaches an end.
      const left = key === "ArrowLeft";
      const inside = left ? cell.selectionStart > 0 : cell.selectionEnd < cell.value.length;
      if (cell.type === "text" && inside) return;
      focus(cells(row)[column + (left ? -1 : 1)]);
    } else return;
    event.preventDefault();
  });

  document.addEventListener("paste", (event) => {
    const start = document.activeElement;
    const pasted = event.clipboardData.getData("text/plain");
    if (!start.dataset.cell || !/[\t\r\n]/.test(pasted)) return;
    event.preventDefault();
    // An empty line is an empty cell, and must keep its place or later days would shift.
    const lines = pasted.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/);
    const row = start.closest("tr");
    const column = cells(row).indexOf(start);
    const kinds = cells(row).slice(column);
    const block = lines.map((line) =>
      line.split("\t").map((each, n) => kinds[n] && meaning(kinds[n], each.trim())),
    );
    const misfit = block.findIndex((values) => values.includes(undefined));
    if (misfit >= 0 || !fits(row, lines.length - 1)) {
      const why = misfit >= 0 ? `line ${misfit + 1} does not fit the columns` : "it runs past the year";
      status.textContent = `Nothing was pasted: ${why}.`;
      return;
    }
    const below = rows().slice(rows().indexOf(row));
    refresh(
      block.map((values, n) => {
        const target = below[n] ?? addRow();
        values.forEach((value, offset) => put(cells(target)[column + offset], value));
        return target;
      }),
    );
  });

  document.addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s") {
      event.preventDefault();
      form.requestSubmit();
    }
  });
  body.addEventListener("input", ({ target }) => {
    if (target.dataset.cell) refresh([target.closest("tr")]);
  });
  form.addEventListener("submit", () => (sending = true));
  // A save can fail to arrive, and the page is then still in use.
  for (const name of ["input", "pageshow"]) window.addEventListener(name, () => (sending = false));
  window.addEventListener("beforeunload", (event) => {
    if (!sending && body.querySelector(".edited")) event.preventDefault();
  });

  function placeToStart() {
    const blocked = body.querySelector(".blocked");
    if (blocked) {
      const accept = blocked.nextElementSibling.querySelector("input");
      return blocked.querySelector("[aria-invalid]") ?? accept ?? cells(blocked)[0];
    }
    const all = rows();
    const linked = all.find((row) => `#${row.id}` === location.hash);
    const added = { earlier: all[0], later: all.at(-7) }[form.dataset.extended];
    return cells(added ?? linked ?? all[all.findLastIndex(filled) + 1] ?? all.at(-1))[0];
  }

  document.getElementById("grid-keys").hidden = false;
  refresh(rows());
  // Scrolling away would hide the message that says the rows were saved.
  const said = document.querySelector(".messagelist .success, .messagelist .info");
  if (said) status.replaceChildren(Object.assign(document.createElement("em"), { textContent: said.textContent }));
  focus(placeToStart());
})();
