// Waiting for conditions, since the machine may be slow.

import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE = Number(process.env.BNF_LSP_PATIENCE ?? 90_000);

/** Milliseconds for the first try of an action that is repeated until it works: a busy window drops keys. */
const BRIEFLY = 4000;

/**
 * Runs `attempt` until it does not throw. It gets Playwright's options for what it waits for. Each try may take longer
 * than the last, or a slow machine would be cut off every time.
 */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE;
  for (let tries = 1; ; tries++) {
    try {
      return await attempt({ timeout: Math.min(BRIEFLY * tries, PATIENCE / 3) });
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}
