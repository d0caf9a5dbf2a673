import { formatNumber } from "../lib/report.mjs";
import { mean } from "../lib/statistics.mjs";

const [width, panelHeight, margin, binCount] = [640, 130, 32, 40];

/**
 * Histograms of errors, one above the other on one axis, as an SVG document.
 * @param {readonly { label: string, colour: string, errors: number[] }[]} series
 */
export function errorHistograms(series) {
  const all = series.flatMap(({ errors }) => errors);
  const [low, high] = [Math.min(0, ...all) - 0.01, Math.max(0, ...all) + 0.01];
  const x = (/** @type {number} */ error) =>
    margin + ((error - low) / (high - low)) * (width - 2 * margin);
  const binned = series.map(({ errors }) => {
    const counts = Array(binCount).fill(0);
    for (const error of errors) counts[Math.floor(((error - low) / (high - low)) * binCount)]++;
    return counts;
  });
  const tallest = Math.max(...binned.flat());
  const binWidth = (width - 2 * margin) / binCount;
  const panels = series.flatMap(({ label, colour, errors }, panel) => {
    const floor = (panel + 1) * panelHeight;
    const bars = binned[panel].map((count, bin) => {
      const height = (count / tallest) * (panelHeight - 36);
      const box = `x="${(margin + bin * binWidth).toFixed(1)}" y="${(floor - height).toFixed(1)}" width="${(binWidth - 1).toFixed(1)}" height="${height.toFixed(1)}"`;
      return count > 0 ? `<rect ${box} fill="${colour}"/>` : "";
    });
    const title = `${label}: mean error ${formatNumber(mean(errors), 3)} over ${errors.length} samples`;
    return [
      ...bars,
      `<path d="M${margin} ${floor}H${width - margin}" stroke="#888"/>`,
      `<path d="M${x(0).toFixed(1)} ${floor - panelHeight + 30}V${floor}" stroke="#222" stroke-dasharray="4 3"/>`,
      `<text x="${margin}" y="${floor - panelHeight + 22}" font-weight="600">${title}</text>`,
    ];
  });
  const axis = series.length * panelHeight;
  const step =
    [0.05, 0.1, 0.2, 0.5, 1].find((size) => (high - low) / size <= 12) ??
    Math.ceil((high - low) / 10);
  const ticks = [];
  for (let tick = Math.ceil(low / step); tick * step <= high; tick++) {
    ticks.push(
      `<text x="${x(tick * step).toFixed(1)}" y="${axis + 18}" text-anchor="middle">${formatNumber(tick * step + 0, 2)}</text>`,
    );
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${axis + 50}" width="${width}" font-family="system-ui, sans-serif" font-size="13" fill="#222" role="img">`,
    "<title>Errors of the estimated slope</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels.filter(Boolean),
    ...ticks,
    `<text x="${width / 2}" y="${axis + 40}" text-anchor="middle">Estimate minus truth</text>`,
    "</svg>\n",
  ].join("\n");
}
