import { DbError } from "../errors.ts";

export function needsWrite(cause = "This statement would change the database"): DbError {
  return new DbError("DYD_READ_ONLY", `${cause}. Nothing was changed. To allow it, add --write.`);
}

export function badStatement(message: string): DbError {
  return new DbError("DYD_STATEMENT", message);
}

export function stopped(standsAlone: boolean): DbError {
  const outcome = standsAlone ? "It ran outside a transaction, so it may have taken effect." : "Nothing was changed.";
  return new DbError("DYD_STOPPED", `The statement was stopped. ${outcome}`);
}
