// Waiting for conditions, since the machine may be slow.

import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE = Number(process.env.BNF_LSP_PATIENCE ?? 90_000);

/** Runs `attempt` until it does not throw. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}
