// Shows the mesh of the level that the slider points at.
const slider = document.querySelector(".slider input");
const levels = document.querySelectorAll(".level");
slider.parentElement.hidden = levels.length < 2;
slider.addEventListener("input", () => {
  for (const [number, level] of levels.entries()) {
    level.hidden = number !== slider.valueAsNumber;
  }
});
