// The elements as a classic script, which any origin may serve with no special header.
import { defineLesson, isInCharge } from "./define.js";

if (isInCharge) Object.assign(globalThis, { bnnw: { defineLesson } });
