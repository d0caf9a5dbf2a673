export { defineLesson } from "./define.js";
