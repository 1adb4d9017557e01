// Takes files by drag and drop or from a dialog, and asks how they are to be indexed.

import { button, counted, element, fill } from "../dom.js";
import { errorNotice } from "../query-box.js";
import { bytesIn, isSameFile, ofDrop, ofInput, outermost, sizeInWords } from "./files.js";

/** @typedef {import("./files.js").Chosen} Chosen */
/** @typedef {import("./requests.js").Library} Library */
/** @typedef {import("./upload.js").Order} Order */

const NAMED = 4;
/** The Oxford Text Archive names its zips by number. */
const KNOWN_DOWNLOADS = /** @type {const} */ ([
  [/(^|\D)2554(\D|$)/, "BNC"],
  [/(^|\D)2553(\D|$)/, "BNC Baby"],
]);

/** `name`, with a number if the library has a corpus called so. @param {Library} library @param {string} name */
export function freeName({ corpora }, name) {
  const taken = new Set(corpora.map((corpus) => corpus.name.toLowerCase()));
  let free = name;
  for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${name} ${number}`;
  return free;
}

/** @param {Chosen[]} chosen */
function likelyName(chosen) {
  const [first, ...others] = outermost(chosen);
  if (!first || others.length > 0) return "My texts";
  const known = KNOWN_DOWNLOADS.find(([pattern]) => first.endsWith(".zip") && pattern.test(first));
  const isFile = chosen[0].name === first;
  return known?.[1] ?? (isFile ? first.replace(/\.\w+(\.gz)?$/, "") : first).slice(0, 70);
}

/** @param {HTMLInputElement} control @param {string} label @param {string} help */
function option(control, label, help) {
  control.setAttribute("aria-describedby", `${control.id}-help`);
  const name = element("label", { for: control.id }, label);
  return element(
    "div",
    { class: "option" },
    control.type === "checkbox" ? [control, name] : [name, control],
    element("small", { id: `${control.id}-help` }, help),
  );
}

/**
 * @param {Library} library
 * @param {import("./requests.js").ListedCorpus | undefined} corpus The one to add to, if any.
 * @param {{ submit: (order: Order) => void, close: () => void }} actions
 */
export function uploadForm(library, corpus, { submit, close }) {
  /** @type {Chosen[]} */
  let chosen = [];
  let suggested = "";
  const nameField = element("input", {
    id: "name",
    required: true,
    maxlength: 80,
    autocomplete: "off",
  });
  const table = element("input", {
    id: "table",
    type: "file",
    accept: ".csv,.tsv,.txt,.xlsx,.xls,.ods",
  });
  /** What a corpus already has cannot be switched off for its new texts. @param {string} id @param {boolean} [isFixed] */
  const box = (id, isFixed) =>
    element("input", { id, type: "checkbox", checked: isFixed, disabled: isFixed });
  const subfolders = box("subfolders", corpus?.has_folder_keys);
  const tag = box("tag", corpus?.has_tagger);
  const encoding = element("input", { id: "encoding", placeholder: "windows-1251" });
  const textColumn = element("input", { id: "text-column" });
  const listed = element("p", { id: "chosen", role: "status" });
  const fault = element("div");

  /** @param {Chosen[]} files */
  function choose(files) {
    chosen = files;
    const names = outermost(chosen);
    const shown = names.slice(0, NAMED).join(", ") + (names.length > NAMED ? " …" : "");
    const size = `${counted(chosen.length, "file")}, ${sizeInWords(bytesIn(chosen))}`;
    fill(
      listed,
      chosen.length > 0 && [element("strong", {}, size), ": ", element("bdi", {}, shown)],
    );
    fill(fault);
    if (nameField.value === suggested)
      nameField.value = suggested = freeName(library, likelyName(chosen));
    settings.hidden = !corpus && chosen.length === 0;
  }

  /** A file that is chosen again counts once. @param {Chosen[]} files */
  function add(files) {
    const earlier = new Map(chosen.map(({ name, file }) => [name, file]));
    const clash = files.find(({ name, file }) => !isSameFile(earlier.get(name) ?? file, file));
    if (files.length === 0) return fill(fault, errorNotice("There are no files in that."));
    if (clash) {
      const cause = `Another file called “${clash.name}” has been chosen. Choose the folders that hold the two.`;
      return fill(fault, errorNotice(cause));
    }
    choose([...chosen, ...files.filter(({ name }) => !earlier.has(name))]);
    (corpus ? start : nameField).focus();
  }

  /** @param {string} label @param {import("../dom.js").Attributes} attributes */
  function chooser(label, attributes) {
    const change = () => {
      add(ofInput(input.files ?? []));
      input.value = "";
    };
    const input = element("input", { type: "file", hidden: true, change, ...attributes });
    return [input, button(label, () => input.click())];
  }

  /** @param {Event} event */
  function order(event) {
    event.preventDefault();
    const metadata = ofInput(table.files ?? []);
    const texts = chosen.filter(({ file }) => !metadata.some((own) => isSameFile(own.file, file)));
    const isTagging = tag.checked && !tag.disabled;
    if (texts.length + metadata.length === 0 && !isTagging) {
      return fill(fault, errorNotice("Choose some files first."));
    }
    const options = {
      ...(corpus ? { "add-to": corpus.name } : { name: nameField.value }),
      subfolders: String(subfolders.checked),
      tag: String(isTagging),
      encoding: encoding.value.trim(),
      "text-column": textColumn.value.trim(),
    };
    submit({ options, texts, metadata });
  }

  const start = element(
    "button",
    { class: "primary" },
    corpus ? "Add to the corpus" : "Make the corpus",
  );
  const settings = element(
    "div",
    { class: "settings", hidden: !corpus },
    !corpus && option(nameField, "Name", "You can change it later."),
    option(
      table,
      "Table of metadata",
      "Optional: an Excel or CSV file with each file’s name in its first column. The other columns become categories.",
    ),
    option(
      subfolders,
      "Use subfolders as categories",
      "The folder that a text lies in, such as news or fiction, can then be searched and compared.",
    ),
    (library.bnc || corpus?.has_tagger) &&
      option(
        tag,
        "Tag these texts as the BNC is tagged",
        corpus?.has_tagger
          ? "New texts are tagged as the others in this corpus are."
          : `Gives untagged English its lemmas, tags and word sketches. The tagger learns from “${library.bnc}”, which can take a minute the first time.`,
      ),
    element(
      "details",
      {},
      element("summary", {}, "More options"),
      option(
        encoding,
        "Encoding",
        "For files that are not in UTF-8, if their letters come out wrong.",
      ),
      option(
        textColumn,
        "Column of texts",
        "For a spreadsheet with a text in each row: the name of the column that holds it.",
      ),
    ),
    element("div", { class: "buttons" }, start, button(corpus ? "Cancel" : "Start again", close)),
  );
  const form = element(
    "form",
    { class: "sheet upload", submit: order, "aria-labelledby": "upload-title" },
    element(
      "h2",
      { id: "upload-title", tabindex: -1 },
      corpus ? `Add to “${corpus.name}”` : "New corpus",
    ),
    element(
      "div",
      { class: "drop-zone" },
      element("p", { class: "lead" }, "Drop files, a folder or a zip here"),
      element(
        "div",
        { class: "buttons" },
        chooser("Choose files…", { id: "files", multiple: true }),
        chooser("Choose a folder…", { id: "folder", webkitdirectory: true }),
      ),
      element(
        "small",
        {},
        `Plain text, BNC XML, TEI, Markdown, vertical text or CoNLL-U, up to ${sizeInWords(library.upload_bytes)} at a time`,
      ),
      listed,
    ),
    fault,
    settings,
  );
  /** @param {DataTransfer} dropped */
  const takeDrop = (dropped) =>
    ofDrop(dropped).then(add, (error) => fill(fault, errorNotice(error)));
  return { form, takeDrop };
}
