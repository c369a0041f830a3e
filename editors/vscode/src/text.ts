// Text for the user.

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications and input boxes turn `[text](target)` into a link, and the server's messages quote the grammar. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}
