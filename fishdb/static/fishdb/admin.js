"use strict";

// Each option of a list filter holds the query string that applies it.
document.addEventListener("change", ({ target }) => {
  if (target.matches(".drop-filter select")) {
    window.location.search = target.value;
  }
});
