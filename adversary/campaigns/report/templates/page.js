// Steps through each wall, arrival by arrival.
for (const wall of document.querySelectorAll(".wall")) {
  const slider = wall.querySelector("input");
  const bars = [...wall.querySelectorAll("[data-arrival]")];

  const show = (wanted) => {
    slider.value = wanted; // The slider keeps it within range.
    const step = Number(slider.value);
    let caption = "before the first arrival";
    for (const bar of bars) {
      const arrival = Number(bar.dataset.arrival);
      bar.classList.toggle("later", arrival > step);
      bar.classList.toggle("newest", arrival === step);
      if (arrival === step) caption = bar.querySelector("title").textContent;
    }
    wall.querySelector("output").textContent = caption;
  };

  slider.addEventListener("input", () => show(slider.value));
  for (const button of wall.querySelectorAll("button")) {
    button.addEventListener("click", () => show(Number(slider.value) + Number(button.dataset.by)));
  }
  show(bars.length);
}
