import { useLayoutEffect, useState } from "preact/hooks";
import type { Port } from "./worker/client.js";
import { Workspace } from "./workspace.js";

export function useWorkspace(startWorker: () => Port): Workspace {
  const [workspace] = useState(() => new Workspace(startWorker));
  const [, setState] = useState(workspace.state);
  useLayoutEffect(() => {
    workspace.onChange = () => setState(workspace.state);
  }, [workspace]);
  return workspace;
}
