// The marks that uPlot lacks: level bands and error bars.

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

export function drawErrorBars(plot, trace, colour) {
  const cap = 4 * uPlot.pxRatio;
  const gap = trace.hollow ? 4.5 * uPlot.pxRatio : 0; // keeps an open marker open
  withinFrame(plot, colour, (canvas) => {
    canvas.beginPath();
    for (const [xValue, yValue, error] of trace.points) {
      if (!error || yValue === null) continue;
      const x = plot.valToPos(xValue, "x", true);
      for (const side of [1, -1]) {
        const end = plot.valToPos(yValue + side * error, "y", true);
        canvas.moveTo(x, plot.valToPos(yValue, "y", true) - side * gap);
        canvas.lineTo(x, end);
        canvas.moveTo(x - cap, end);
        canvas.lineTo(x + cap, end);
      }
    }
    canvas.stroke();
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
