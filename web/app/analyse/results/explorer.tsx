// Sliders for the strength of a hidden confounder.
import type { BiasScaleRow, Result } from "bnnw";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { levelText } from "../../../lib/description/effects.js";
import {
  strengthFigure,
  supposedBounds,
  supposedBySubgroup,
} from "../../../lib/present/sections/sensitivity.js";
import type { View } from "../../../lib/present/view.js";
import { ChoiceField, formatPercent, SliderField } from "../../components/index.js";
import { Blocks } from "./blocks.js";

const FIRST_SHARE = 0.03;

/** Far enough to pass the robustness values and the benchmarks, in percent. */
function sliderEnd({ sensitivity }: Result, { treatment }: BiasScaleRow): number {
  const { robustness = [], benchmarks = [] } = sensitivity ?? {};
  const shares = [
    ...robustness.filter((row) => row.treatment === treatment).map(({ value }) => 2 * value),
    ...benchmarks.flatMap((row) => [row.outcomeShare, row.treatmentShare]),
  ];
  return Math.min(99, 10 * Math.ceil(10 * Math.max(0.2, ...shares)));
}

export function Explorer({ view: { result, effect } }: { view: View }): VNode | null {
  const { settings } = result;
  const isDose = settings.treatmentType !== "discrete";
  const [wantsSlope, setWantsSlope] = useState(true);
  const treatment = isDose && wantsSlope ? null : effect.treatment;
  const [shares, setShares] = useState({ outcomeShare: FIRST_SHARE, treatmentShare: FIRST_SHARE });
  const figure = useMemo(
    () => strengthFigure(result, treatment, shares),
    [result, treatment, shares],
  );
  const scale = result.sensitivity?.scales.find((row) => row.treatment === treatment);
  if (!scale) return null;
  const slider = (name: keyof typeof shares, label: string, column: string): VNode => (
    <SliderField
      label={label}
      hint={
        <>
          Of the variation in <bdi>{column}</bdi> that the covariates leave.
        </>
      }
      min={0}
      max={Math.max(sliderEnd(result, scale), 100 * shares[name])}
      step={0.5}
      value={Number((100 * shares[name]).toFixed(1))}
      format={(percent) => formatPercent(percent / 100, 1)}
      onChange={(percent) => setShares({ ...shares, [name]: percent / 100 })}
    />
  );

  return (
    <div class="stack loose">
      <div class="columns wide">
        <div class="stack">
          {isDose && (
            <ChoiceField
              label="Bounds on"
              choices={[
                { value: true, label: "The average slope" },
                { value: false, label: `The effect at ${levelText(effect.treatment)}` },
              ]}
              value={wantsSlope}
              onChange={setWantsSlope}
            />
          )}
          {slider("outcomeShare", "Its share of the outcome", settings.outcome)}
          {slider("treatmentShare", "Its share of the treatment", settings.treatment)}
          <div class="stack tight" role="status">
            <Blocks blocks={supposedBounds(result, scale, shares)} />
          </div>
        </div>
        <Blocks blocks={[figure]} />
      </div>
      <Blocks blocks={supposedBySubgroup(result, treatment, shares)} />
    </div>
  );
}
