const slider = document.querySelector(".slider input");
const levels = document.querySelectorAll(".level");
slider.parentElement.hidden = levels.length < 2;
slider.addEventListener("input", () => levels.forEach((level, index) => { level.hidden = index !== slider.valueAsNumber; }));
