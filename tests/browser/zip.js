// Writes a zip whose entries are stored, and not compressed.

import { crc32 } from "node:zlib";

/** @param {...number} values */
const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
/** @param {...number} values */
const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** @param {Record<string, Buffer | string>} files By their names. */
export function zipOf(files) {
  const entries = [];
  const directory = [];
  let offset = 0;
  for (const [name, content] of Object.entries(files)) {
    const [path, bytes] = [Buffer.from(name), Buffer.from(content)];
    // Version 2.0, no flags, stored, at midnight on 1 January 1980; the sum and sizes; the name's length.
    const header = [
      shorts(20, 0, 0, 0, 33),
      longs(crc32(bytes), bytes.length, bytes.length),
      shorts(path.length, 0),
    ];
    const entry = Buffer.concat([longs(0x04034b50), ...header, path, bytes]);
    directory.push(
      longs(0x02014b50),
      shorts(20),
      ...header,
      shorts(0, 0, 0),
      longs(0, offset),
      path,
    );
    entries.push(entry);
    offset += entry.length;
  }
  const listed = Buffer.concat(directory);
  const end = [
    longs(0x06054b50),
    shorts(0, 0, entries.length, entries.length),
    longs(listed.length, offset),
    shorts(0),
  ];
  return Buffer.concat([...entries, listed, ...end]);
}
