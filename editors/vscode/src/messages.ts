// What the extension and the preview's script say to each other.

/** A new report on the grammar at `uri`, or why there is none. */
export type ToPreview = { uri: string } & ({ page: string } | { problem: string });

export type FromPreview = { kind: "ready" } | { kind: "jump"; line: number; column: number };
