// A worker, so that reading, encoding and scheduling all happen off the page's thread.
import type { Request } from "./protocol.js";
import { startSession } from "./session.js";

const answer = startSession((message) => self.postMessage(message));
self.onmessage = ({ data }: MessageEvent<Request>) => answer(data);
