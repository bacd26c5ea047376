"use strict";

// The server refuses these too, but only after a slow connection has carried all of it.
document.addEventListener("change", ({ target }) => {
  if (target.matches("input[data-most-bytes]")) {
    const { mostBytes, mostFiles, tooMuch } = target.dataset;
    const bytes = [...target.files].reduce((sum, file) => sum + file.size, 0);
    const over = bytes > Number(mostBytes) || target.files.length > Number(mostFiles);
    target.setCustomValidity(over ? tooMuch : "");
    target.reportValidity();
  }
});
