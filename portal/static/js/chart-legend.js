// Reading a chart's values: in its legend, with the pointer or the arrow keys.

const HINT = "Drag to zoom, double-click to reset";

// Each entry shows the value under the cursor, and hides or shows its trace when pressed.
export function addLegend(figure, plot, chart) {
  const names = chart.traces.map((trace) => trace.label);
  if (chart.categories.length && names.every((name, place) => name === chart.categories[place])) return;
  const legend = figure.querySelector(".legend");
  const readings = chart.traces.map((trace, index) => {
    const button = legend.appendChild(document.createElement("button"));
    button.type = "button";
    button.className = `${trace.style.replace("+", " ")}${trace.hollow.length === trace.points.length ? " hollow" : ""}`;
    button.style.setProperty("--colour", trace.colour ?? "var(--text)");
    button.ariaPressed = true;
    button.onclick = () => {
      plot.setSeries(index + 1, { show: !plot.series[index + 1].show });
      button.ariaPressed = plot.series[index + 1].show;
    };
    const reading = document.createElement("b");
    button.append(trace.label, " ", reading);
    return reading;
  });
  const place = figure.querySelector(".cursor");
  const update = ({ cursor: { idx }, data }) => {
    readings.forEach((reading, index) => {
      const { style, points } = chart.traces[index];
      const halfWidth = style === "band" && points.find(([x]) => x === data[0][idx])?.[2];
      reading.textContent = data[index + 1][idx]?.toFixed(chart.decimals).replace("-", "−") ?? "";
      if (halfWidth) reading.textContent += ` ± ${halfWidth.toFixed(chart.decimals)}`;
    });
    const x = data[0][idx];
    if (chart.categories.length) place.textContent = chart.categories[Math.round(x)] ?? "";
    else place.textContent = x === undefined ? HINT : `${chart.xLabel}: ${+x.toPrecision(5)}`;
  };
  (plot.hooks.setCursor ??= []).push(update);
  update(plot);
  stepWithKeys(figure.querySelector(".plot"), plot);
}

// Left and right move the cursor by one point, or with Shift by a twentieth of them.
function stepWithKeys(holder, plot) {
  holder.tabIndex = 0;
  holder.addEventListener("keydown", (event) => {
    const [first, last] = plot.series[0].idxs;
    const stride = event.shiftKey ? Math.ceil((last - first) / 20) : 1;
    const now = plot.cursor.idx ?? first - 1;
    const next = { ArrowLeft: now - stride, ArrowRight: now + stride, Home: first, End: last }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    const x = plot.data[0][Math.min(Math.max(next, first), last)];
    plot.setCursor({ left: plot.valToPos(x, "x"), top: 0 }, true);
  });
  holder.addEventListener("blur", () => plot.setCursor({ left: -10, top: -10 }, true));
}
