// Draws a pagekit.charts.Chart with uPlot. Drag to zoom; double-click to zoom out.

import { addLegend } from "./chart-legend.js";
import { drawBands, drawErrorBars, drawOpenMarkers, drawTraceBand } from "./chart-marks.js";

const FONT = "12px Inter, system-ui, sans-serif";
const darkMode = matchMedia("(prefers-color-scheme: dark)");
const themed = (name) => () => getComputedStyle(document.body).getPropertyValue(name);

export function drawCharts(root) {
  for (const figure of root.querySelectorAll("figure.chart")) {
    const data = figure.querySelector("script[type='application/json']");
    if (data && !figure.querySelector(".uplot")) draw(figure, JSON.parse(data.textContent));
  }
}

function draw(figure, chart) {
  const holder = figure.querySelector(".plot");
  const size = () => ({ width: holder.clientWidth, height: holder.clientHeight });
  const tables = chart.traces.map(({ points }) => [points.map((p) => p[0]), points.map((p) => p[1])]);
  if (!tables.length) return;
  const plot = new uPlot(
    {
      ...size(),
      padding: [14, 16, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: !chart.categories.length, y: !chart.categories.length, uni: 20 } },
      scales: { x: { time: false, range: xRange(chart) }, y: { range: yRange(chart) } },
      axes: [xAxis(chart), { ...axis(chart.yLabel), size: widthOfTicks }],
      series: [{}, ...chart.traces.map(series)],
      hooks: {
        drawAxes: [(u) => drawBands(u, chart.bands, themed("--muted")())],
        drawSeries: [
          (u, index) => {
            const trace = chart.traces[index - 1];
            (trace.style === "band" ? drawTraceBand : drawErrorBars)(u, trace, u.series[index].stroke());
          },
          (u, index) => drawOpenMarkers(u, chart.traces[index - 1], themed("--surface")()),
        ],
      },
    },
    tables.length > 1 ? uPlot.join(tables) : tables[0],
    holder,
  );
  addLegend(figure, plot, chart);
  new ResizeObserver(() => holder.isConnected && plot.setSize(size())).observe(holder);
  darkMode.addEventListener("change", () => plot.redraw(false, true));
}

function series(trace) {
  const stroke = trace.colour ? () => `color-mix(in srgb, ${trace.colour}, white ${themed("--lift")()})` : themed("--text");
  const marked = trace.style.includes("points");
  const paths = { points: () => null, band: () => null, bars: uPlot.paths.bars({ size: [0.9, 60] }) }[trace.style];
  return {
    stroke,
    width: trace.style === "bars" ? 0 : 1.5,
    fill: trace.style === "bars" ? stroke : undefined,
    dash: trace.style === "dashed" ? [6, 4].map((px) => px * uPlot.pxRatio) : undefined,
    points: { show: marked, size: 9, width: 1.5, fill: stroke },
    ...(paths && { paths }),
  };
}

function axis(label) {
  return {
    label,
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    stroke: themed("--muted"),
    grid: { stroke: themed("--line"), width: 1 },
    ticks: { show: false },
    values: (u, ticks) => tickLabels(ticks),
  };
}

// All with the same number of decimals: 93.0 beside 93.2.
function tickLabels(ticks) {
  const decimals = Math.max(0, ...ticks.map((tick) => tick.toFixed(10).replace(/0+$/, "").split(".")[1].length));
  return ticks.map((tick) => tick.toFixed(decimals).replace("-", "−"));
}

// Charts above one another line up unless a label is long.
function widthOfTicks(u, labels) {
  return Math.max(48, ...(labels ?? []).map((label) => 12 + 7.5 * label.length));
}

function xAxis({ xLabel, categories }) {
  if (!categories.length) return { ...axis(xLabel), size: 28 };
  const longest = Math.max(...categories.map((name) => name.length));
  const crowded = (u) => u.width / categories.length < 8 * longest + 12;
  return {
    ...axis(xLabel),
    grid: { show: false },
    size: (u) => (crowded(u) ? 16 + 6 * longest : 28),
    rotate: (u) => (crowded(u) ? -60 : 0),
    splits: () => categories.map((_, place) => place),
    values: () => categories,
  };
}

function xRange({ categories, traces }) {
  if (categories.length) return () => [-0.5, categories.length - 0.5];
  const margin = traces.every((trace) => ["line", "dashed"].includes(trace.style)) ? 0 : 0.04;
  return (u, low, high) => widened(low, high, margin);
}

// Wide enough for the error bars and bands too, which uPlot does not know of.
function yRange({ traces, bands }) {
  return (u, low, high) => {
    const ends = [low, high].filter((end) => end !== null);
    for (const { level, halfWidth } of bands) ends.push(level - halfWidth, level + halfWidth);
    traces.forEach((trace, index) => {
      if (!u.series[index + 1].show) return;
      if (trace.style === "bars") ends.push(0);
      for (const [, y, error] of trace.points) if (error && y !== null) ends.push(y - error, y + error);
    });
    return ends.length ? widened(Math.min(...ends), Math.max(...ends), 0.06) : [0, 1];
  };
}

function widened(low, high, share) {
  const margin = high > low ? (high - low) * share : 1;
  return [low - margin, high + margin];
}
