// The name of the open corpus in the header, which is a menu if there are others.

import { byId, element, fill } from "./dom.js";
import { allCorpora, changed, currentCorpus, go } from "./state.js";

/** @param {URLSearchParams} lasting What of the address also makes sense in another corpus. */
export function drawCorpusMenu(lasting) {
  const current = currentCorpus().name;
  const holder = byId("corpus-name");
  if (allCorpora().length < 2) return fill(holder, element("bdi", {}, current));
  const menu = element(
    "select",
    {
      id: "corpus-menu",
      "aria-label": "Corpus",
      // Firefox would otherwise restore the last choice after Back.
      autocomplete: "off",
      change: () => {
        const corpus = menu.value;
        menu.value = current;
        go(changed(lasting, { corpus }));
      },
    },
    allCorpora().map(({ name }) =>
      element("option", { value: name, selected: name === current }, name),
    ),
  );
  fill(holder, menu);
}
