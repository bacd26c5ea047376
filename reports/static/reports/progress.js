// Follows a running fit, and reloads the page when it ends.
const box = document.getElementById("progress");

async function follow() {
  try {
    const state = await (await fetch(box.dataset.address)).json();
    if (!state.active) return location.reload();
    const status = box.querySelector("[role=status]");
    if (status.textContent !== state.stage) status.textContent = state.stage;
    box.querySelector("progress").value = state.progress;
  } catch {
    // A field office's connection drops now and then. The next try may get through.
  }
  setTimeout(follow, 1000);
}

follow();
