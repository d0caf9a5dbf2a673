import type { EffectRow, Result } from "bnnw";
import { plotBalance } from "bnnw/plot";
import type { ComponentChildren, VNode } from "preact";
import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { Figure, formatInterval, Notice, Stat } from "../components/index.js";
import { type Compared, meanEffect, type Repetitions } from "./analyses.js";
import type { Drawing, LegendItem, Size } from "./charts/chart.js";
import { formatEffect } from "./experiment.js";
import { Explained } from "./explained.js";

function Swatch({ colour, mark }: LegendItem): VNode {
  const dashes = mark === "dash" ? "4 3" : undefined;
  return (
    <svg width={mark === "dot" ? 10 : 18} height={12} aria-hidden="true">
      {mark === "dot" && <circle cx={5} cy={6} r={4.5} fill={colour} />}
      {(mark === "area" || mark === "block") && (
        <rect width={18} height={12} rx={2} fill={colour} opacity={mark === "area" ? 0.25 : 1} />
      )}
      {(mark === "line" || mark === "dash") && (
        <path d="M0 6H18" stroke={colour} stroke-width={2} stroke-dasharray={dashes} />
      )}
    </svg>
  );
}

export function Legend({ items }: { items: readonly LegendItem[] }): VNode {
  return (
    <ul class="lesson-legend">
      {items.map((item) => (
        <li key={item.label}>
          <Swatch {...item} />
          {item.label}
        </li>
      ))}
    </ul>
  );
}

interface ChartProps<Data> {
  title: string;
  caption?: string;
  legend?: readonly LegendItem[];
  /** Drawn again when `data` is another object. */
  data: Data;
  plot: (data: Data, size: Size) => Drawing;
}

/** On the stage a chart fills the height that it is given. Elsewhere it picks its own. */
export function Chart<Data>({ title, caption, legend, data, plot }: ChartProps<Data>): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(0);
  useEffect(() => {
    const area = box.current?.closest(".lesson-stage") && box.current.querySelector(".plot");
    const observer = new ResizeObserver(([entry]) => setHeight(entry.contentRect.height));
    if (area) observer.observe(area);
    return () => observer.disconnect();
  }, []);

  const draw = useCallback(
    (width: number) => {
      // Drawn small and stretched, so that its labels and marks grow with the page's type.
      const lesson = box.current?.closest(".lesson");
      const zoom = (lesson && Number.parseFloat(getComputedStyle(lesson).fontSize) / 16) || 1;
      const size = { width: Math.round(width / zoom), height: Math.round(height / zoom) };
      return plot(data, { ...size, height: size.height || undefined });
    },
    [plot, data, height],
  );
  return (
    <div class="lesson-chart" ref={box}>
      <Figure title={title} caption={caption && <Explained>{caption}</Explained>} draw={draw}>
        {legend && <Legend items={legend} />}
      </Figure>
    </div>
  );
}

/** The package's plots set their legend and axis titles outside the height that they are given. */
export const packagePlot =
  (plot: (result: Result, size: Size) => Drawing) =>
  (result: Result, { width, height }: Size): Drawing =>
    plot(result, { width, height: height && Math.max(60, height - (width < 400 ? 95 : 75)) });

export function BalanceChart({ result, caption }: { result: Result; caption: string }): VNode {
  return <Chart title="Balance" caption={caption} data={result} plot={plotBalance} />;
}

/** A large number, under a label whose terms are explained. */
export function Score(props: { label: string; value: string; detail?: string; accent?: boolean }) {
  return <Stat {...props} label={<Explained>{props.label}</Explained>} />;
}

export function EffectScore(props: { label: string; effect: EffectRow; accent?: boolean }): VNode {
  const { estimate, lower, upper } = props.effect;
  const detail = `95%: ${formatInterval(lower, upper, 0.1).replaceAll(" ", "\u00a0")}`;
  return <Score {...props} value={formatEffect(estimate)} detail={detail} />;
}

export function Comparison(props: Compared & { children?: ComponentChildren }): VNode {
  const { truth, unadjusted, result, children } = props;
  return (
    <div class="stats">
      <Score label="True effect" value={formatEffect(truth)} />
      <EffectScore label="Unadjusted" effect={meanEffect(unadjusted)} />
      <EffectScore label="BNNW" effect={meanEffect(result)} accent />
      {children}
    </div>
  );
}

export function Warnings({ result, about }: { result: Result; about?: string }): ComponentChildren {
  return result.warnings.map(({ message }) => (
    <Notice key={message} tone="warning" title={`The estimator warns${about ? `: ${about}` : ""}`}>
      <Explained>{message}</Explained>
    </Notice>
  ));
}

export function Refusals({ effects }: Pick<Repetitions, "effects">): ComponentChildren {
  const refused = effects.flat().filter((effect) => effect === null).length;
  if (refused === 0) return null;
  return (
    <Notice tone="warning">
      The estimator refused {refused} of the analyses, because the groups had too little in common.
      They are in none of these figures.
    </Notice>
  );
}
