// The titles of texts, for tables whose rows have only their ids.

import { PAGE_ROWS, ask } from "./api.js";
import { literal } from "./filters.js";
import { learnTitles } from "./labels.js";

/** If this fails, as it does for ids too many for one request, the ids stand alone. @param {string[]} ids @param {AbortSignal} signal */
export async function fetchTitles(ids, signal) {
  const where = `id=${[...new Set(ids)].map(literal).join(",")}`;
  const parameters = new URLSearchParams({ where, limit: String(PAGE_ROWS) });
  const { rows } = await ask("texts", parameters, { signal }).catch(() => ({ rows: [] }));
  learnTitles(rows);
}
