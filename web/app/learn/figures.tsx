import type { EffectRow, Result } from "bnnw";
import { plotBalance } from "bnnw/plot";
import type { ComponentChildren, VNode } from "preact";
import { useCallback } from "preact/hooks";
import { Figure, formatInterval, formatNumber, Notice, Stat } from "../components/index.js";
import { type Compared, meanEffect, type Repetitions } from "./analyses.js";

/** Two decimals, which suits every simulated outcome. */
export const formatEffect = (value: number): string => formatNumber(value, 0.1);

export interface LegendItem {
  label: string;
  colour: string;
  mark: "dot" | "line" | "dash" | "area" | "block";
}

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

interface ChartProps<Data> {
  title: string;
  caption?: ComponentChildren;
  legend?: readonly LegendItem[];
  /** Drawn again when `data` is another object. */
  data: Data;
  plot: (data: Data, size: { width: number }) => SVGElement | HTMLElement;
}

export function Chart<Data>({ title, caption, legend, data, plot }: ChartProps<Data>): VNode {
  const draw = useCallback((width: number) => plot(data, { width }), [plot, data]);
  return (
    <Figure title={title} caption={caption} draw={draw}>
      {legend && (
        <ul class="lesson-legend">
          {legend.map((item) => (
            <li key={item.label}>
              <Swatch {...item} />
              {item.label}
            </li>
          ))}
        </ul>
      )}
    </Figure>
  );
}

export function BalanceChart({ result, caption }: { result: Result; caption: string }): VNode {
  return <Chart title="Balance" caption={caption} data={result} plot={plotBalance} />;
}

const unbroken = (text: string): string => text.replaceAll(" ", "\u00a0");

function EffectStat(props: { label: string; effect: EffectRow; accent?: boolean }): VNode {
  const { estimate, lower, upper } = props.effect;
  return (
    <Stat
      label={props.label}
      value={formatEffect(estimate)}
      detail={lower !== null && `95% interval ${unbroken(formatInterval(lower, upper, 0.1))}`}
      accent={props.accent}
    />
  );
}

export function Comparison(props: Compared & { children?: ComponentChildren }): VNode {
  const { truth, unadjusted, result, children } = props;
  return (
    <div class="stats">
      <Stat label="True effect" value={formatEffect(truth)} detail="Set by the simulation" />
      <EffectStat label="Unadjusted" effect={meanEffect(unadjusted)} />
      <EffectStat label="BNNW" effect={meanEffect(result)} accent />
      {children}
    </div>
  );
}

export function Warnings({ result }: { result: Result }): ComponentChildren {
  return result.warnings.map(({ message }) => (
    <Notice key={message} tone="warning" title="The estimator warns">
      {message}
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
