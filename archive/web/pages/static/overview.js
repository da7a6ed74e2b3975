// Narrows the list of stations, and their dots with it.

const form = document.getElementById("filter"), { words, attention } = form.elements;

function narrow() {
  const sought = words.value.trim().toLowerCase();
  for (const row of document.querySelectorAll("#stations tbody tr")) {
    const isNamed = row.cells[0].textContent.toLowerCase().includes(sought);
    row.hidden = !isNamed || (attention.checked && !("attention" in row.dataset));
    document.getElementById(`dot-${row.id}`)?.classList.toggle("faint", row.hidden);
  }
}

form.hidden = false;
form.addEventListener("input", narrow);
form.addEventListener("submit", (event) => event.preventDefault());
narrow();
