// The files that a user has dropped or chosen, each under its path from the chosen folder.

/** @typedef {{ name: string, file: File }} Chosen */

/** A system's own files, which no build reads. @param {string} name */
const isHidden = (name) =>
  /(^|\/)(\.[^./]|(__MACOSX|Thumbs\.db|desktop\.ini|Icon\r)(\/|$))/.test(name);

/** @param {Iterable<File>} files Those of an input. @returns {Chosen[]} */
export function ofInput(files) {
  const all = [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file }));
  return all.filter(({ name }) => !isHidden(name));
}

/** Must be called while the event lasts. @param {DataTransfer} dropped @returns {Promise<Chosen[]>} */
export async function ofDrop({ items, files }) {
  const entries = [...items].map((item) => item.webkitGetAsEntry()).filter((entry) => !!entry);
  if (entries.length === 0) return ofInput(files);
  return (await Promise.all(entries.map(filesUnder))).flat();
}

/** @param {FileSystemEntry} entry @returns {Promise<Chosen[]>} */
async function filesUnder(entry) {
  const name = entry.fullPath.slice(1);
  if (isHidden(name)) return [];
  if (entry.isFile) {
    const fileEntry = /** @type {FileSystemFileEntry} */ (entry);
    return [{ name, file: await new Promise((...ends) => fileEntry.file(...ends)) }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {Chosen[]} */
  let found = [];
  // A folder is read in batches, until one is empty.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return found;
    found = found.concat(...(await Promise.all(batch.map(filesUnder))));
  }
}

/** Whether two choices are of one file on the disk, as far as a page can tell. @param {File} one @param {File} other */
export function isSameFile(one, other) {
  return (
    one.name === other.name && one.size === other.size && one.lastModified === other.lastModified
  );
}

/** @param {Chosen[]} chosen */
export const bytesIn = (chosen) => chosen.reduce((sum, { file }) => sum + file.size, 0);

/** The files and folders that were chosen, without what lies in them. @param {Chosen[]} chosen */
export const outermost = (chosen) => [...new Set(chosen.map(({ name }) => name.split("/")[0]))];

/** @param {number} bytes */
export function sizeInWords(bytes) {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  const number = Number((bytes / 1000 ** power).toPrecision(3));
  return `${number} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}
