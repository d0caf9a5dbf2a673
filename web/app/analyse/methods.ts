import type { Method } from "bnnw";

export const METHODS: Record<Method, { name: string; description: string }> = {
  bnnw: { name: "BNNW", description: "network weights, calibrated to balance" },
  unadjusted: { name: "Unadjusted", description: "ignores the covariates" },
  dnnw: { name: "DNNW", description: "network weights alone" },
  ipw: { name: "IPW", description: "inverse propensity weights" },
  aipw: { name: "AIPW", description: "doubly robust" },
  "p-bnnw": { name: "p-BNNW", description: "propensity weights, calibrated" },
  ldml: { name: "LDML", description: "localized debiased machine learning" },
  goe: { name: "GOE", description: "entropy balancing" },
};

export const METHOD_NAMES = Object.keys(METHODS) as Method[];
