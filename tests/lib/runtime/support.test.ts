import { estimate, readTable } from "bnnw";
import { expect, test } from "vitest";

test("a runtime without toSorted is told which releases would do", async () => {
  const toSorted = Object.getOwnPropertyDescriptor(Array.prototype, "toSorted")!;
  Reflect.deleteProperty(Array.prototype, "toSorted");
  const calls = [
    readTable("a,b\n1,2"),
    estimate({}, { treatment: "a", outcome: "b", covariates: [] }),
  ];
  Object.defineProperty(Array.prototype, "toSorted", toSorted);
  for (const error of await Promise.all(calls.map((call) => call.catch((error) => error)))) {
    expect(error.code).toBe("unsupported-runtime");
    expect(error.message).toContain("Chrome or Edge 110, Firefox 115");
  }
});
