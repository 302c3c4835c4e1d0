// Shows a chart's values at the pointer. A tip is [position, ...lines]; a position is x or [x, y], in percent.

const parsed = new WeakMap();

document.addEventListener("pointermove", (event) => {
  const plot = event.target.closest?.(".plot");
  if (!plot) return;
  if (!parsed.has(plot)) parsed.set(plot, JSON.parse(plot.dataset.tips));
  const box = plot.getBoundingClientRect();
  const x = ((event.clientX - box.left) / box.width) * 100;
  const y = ((event.clientY - box.top) / box.height) * 100;
  const distance = ([at]) => (Array.isArray(at) ? Math.hypot((at[0] - x) * box.width, (at[1] - y) * box.height) : Math.abs(at - x));
  const tips = parsed.get(plot);
  if (!tips.length) return;
  const [at, ...lines] = tips.reduce((best, tip) => (distance(tip) < distance(best) ? tip : best));
  const left = [at].flat()[0];
  const [cursor, tip] = plot.querySelectorAll(".cursor, .tip");
  cursor.style.left = `${left}%`;
  tip.style.left = left < 55 ? `${left}%` : "auto";
  tip.style.right = left < 55 ? "auto" : `${100 - left}%`;
  tip.textContent = lines.join("\n");
  cursor.hidden = tip.hidden = false;
});

document.addEventListener("pointerout", (event) => {
  const plot = event.target.closest?.(".plot");
  if (plot && !plot.contains(event.relatedTarget)) plot.querySelectorAll(".cursor, .tip").forEach((part) => (part.hidden = true));
});
