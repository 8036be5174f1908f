// The marks that uPlot lacks: bands, error bars, and open markers among filled ones.

export function drawBands(plot, bands, colour) {
  const { left, width } = plot.bbox;
  const y = (value) => plot.valToPos(value, "y", true);
  withinFrame(plot, colour, (canvas) => {
    for (const { level, halfWidth } of bands) {
      canvas.globalAlpha = 0.14;
      canvas.fillRect(left, y(level + halfWidth), width, y(level - halfWidth) - y(level + halfWidth));
      canvas.globalAlpha = 1;
      canvas.fillRect(left, y(level), width, uPlot.pxRatio);
    }
  });
}

// The area between y - error and y + error of a trace whose style is "band".
export function drawTraceBand(plot, { points }, colour) {
  const edge = (side) => points.map(([x, y, error]) => [plot.valToPos(x, "x", true), plot.valToPos(y + side * error, "y", true)]);
  withinFrame(plot, colour, (canvas) => {
    canvas.globalAlpha = 0.25;
    canvas.beginPath();
    for (const [x, y] of [...edge(1), ...edge(-1).reverse()]) canvas.lineTo(x, y);
    canvas.fill();
  });
}

export function drawErrorBars(plot, trace, colour) {
  const cap = 4 * uPlot.pxRatio;
  withinFrame(plot, colour, (canvas) => {
    canvas.beginPath();
    for (const [xValue, yValue, error] of trace.points) {
      if (!error || yValue === null) continue;
      const x = plot.valToPos(xValue, "x", true);
      for (const side of [1, -1]) {
        const end = plot.valToPos(yValue + side * error, "y", true);
        canvas.moveTo(x, plot.valToPos(yValue, "y", true));
        canvas.lineTo(x, end);
        canvas.moveTo(x - cap, end);
        canvas.lineTo(x + cap, end);
      }
    }
    canvas.stroke();
  });
}

export function drawOpenMarkers(plot, trace, background) {
  // uPlot rounds a marker's place to whole pixels, and shifts it to keep its outline sharp.
  const shift = ((1.5 * uPlot.pxRatio) % 2) / 2;
  const centre = (value, scale) => Math.round(plot.valToPos(value, scale, true)) + shift;
  withinFrame(plot, background, (canvas) => {
    for (const [x, y] of trace.hollow.map((row) => trace.points[row])) {
      if (y === null) continue;
      canvas.beginPath();
      canvas.arc(centre(x, "x"), centre(y, "y"), 3 * uPlot.pxRatio, 0, 2 * Math.PI);
      canvas.fill();
    }
  });
}

function withinFrame({ ctx: canvas, bbox }, colour, draw) {
  canvas.save();
  canvas.beginPath();
  canvas.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  canvas.clip();
  canvas.setLineDash([]);
  canvas.fillStyle = canvas.strokeStyle = colour;
  canvas.lineWidth = 1.5 * uPlot.pxRatio;
  draw(canvas);
  canvas.restore();
}
