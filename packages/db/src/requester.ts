/** Whoever waits for a caller's reads, and may stop waiting, as the client of a GET does. */
export interface Requester {
  /** Set by the database at the caller's first write or transaction. From then on all its work runs to the end. */
  hasWritten: boolean;
  /** Whether a read that is sent now is wanted only until the requester leaves. */
  mayLeave(): boolean;
  hasLeft(): boolean;
  /** Called as a read is given up. Returns the error that it rejects with. */
  giveUp(): Error;
}

/** The requester of a read that may be given up for the sake of others. Ask as the read is sent. */
export function requesterOf({
  onlyReads,
  caller,
}: {
  onlyReads?: boolean;
  caller?: { requester?: Requester | undefined };
}): Requester | undefined {
  const requester = onlyReads ? caller?.requester : undefined;
  return requester && !requester.hasWritten && requester.mayLeave() ? requester : undefined;
}

export function isUnwanted(requester: Requester | undefined): requester is Requester {
  return requester !== undefined && !requester.hasWritten && requester.hasLeft();
}

/** A page that starts two reads and awaits them in turn stops at the first. The second is then no unhandled rejection. */
export function quietIfGivenUp(result: Promise<unknown>): Promise<unknown> {
  const quiet: Promise<unknown> = result.catch((error: unknown) => {
    if ((error as { code?: string } | undefined)?.code === "DYD_CLIENT_LEFT") quiet.catch(() => {});
    throw error;
  });
  return quiet;
}
