// The header's name of the open corpus, which is a menu if there are others, and its way to the library.

import { byId, element, fill } from "./dom.js";
import { fragmentIfUnstored } from "./secret.js";
import { allCorpora, changed, currentCorpus, go } from "./state.js";

/** The address of a view for which the page is loaded anew. @param {import("./state.js").Changes} state */
export function addressOf(state) {
  return `./?${changed(new URLSearchParams(), state)}${fragmentIfUnstored()}`;
}

/** @param {boolean} isOpen Whether the page shows the library. */
export function offerLibrary(isOpen) {
  const anchor = byId("library");
  anchor.setAttribute("href", addressOf({ view: "library" }));
  anchor.hidden = isOpen;
  byId("corpus").hidden = isOpen;
  if (isOpen)
    document.querySelector(".brand")?.setAttribute("href", addressOf({ view: "library" }));
}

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
