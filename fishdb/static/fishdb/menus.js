"use strict";

// Menus are <details>, which work without this. It closes them on Escape or a click elsewhere.
function closeMenus(unless) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    menu.open = menu.contains(unless);
  }
}

document.addEventListener("click", ({ target }) => closeMenus(target));
document.addEventListener("keydown", ({ key, target }) => {
  if (key === "Escape") {
    target.closest(".menu")?.querySelector("summary").focus();
    closeMenus(null);
  }
});
